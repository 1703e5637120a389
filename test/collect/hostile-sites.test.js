import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sourceFrom } from '../../src/cli/config.ts';
import { createRunner } from '../../src/cli/run-command.ts';
import { createCollector } from '../../src/collect/collector.ts';
import { PoliteClient } from '../../src/collect/http.ts';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { readCsv, recordingLog, serve, until } from '../support/helpers.js';
import { sourceAt } from '../support/program.js';
import { newWarehouse } from '../support/warehouse.js';

const MEGABYTE = Buffer.alloc(1e6, 'x');
/** Members of a gzip file may follow each other, so 60 MB take the packing of one. */
const BOMB = Buffer.concat(Array(60).fill(gzipSync(MEGABYTE)));

function* forEver(piece) {
  for (;;) yield piece;
}

/** Each answers in its own bad way. `type` is what a sound answer would have been. */
const FAULTS = {
  'answers 429': (response) => response.writeHead(429).end(),
  'answers 500': (response) => response.writeHead(500).end(),
  'asks for a wait of a day': (response) => response.writeHead(429, { 'retry-after': '86400' }).end(),
  'never answers': () => {},
  'hangs after its headers': (response, type) => response.writeHead(200, type).write(' '),
  'trickles an error page': (response) => {
    const drip = setInterval(() => response.write(' '), 20);
    response.writeHead(500).on('close', () => clearInterval(drip));
  },
  'cuts its body short': (response, type) => response.writeHead(200, { ...type, 'content-length': 1000 }).write('{"a"', () => response.socket.end()),
  'redirects in a circle': (response, _, { pathname }) => response.writeHead(302, { location: pathname === '/round' ? '/about' : '/round' }).end(),
  'sends without end': (response, type) => Readable.from(forEver(MEGABYTE)).pipe(response.writeHead(200, type)),
  'sends a gzip bomb': (response, type) => response.writeHead(200, { ...type, 'content-encoding': 'gzip' }).end(BOMB),
};
/** Only these have a short time-out, so that a slow machine cannot turn another fault into one. */
const HANGS = /never|hangs|trickles/;

/** What `status` says, for a page or robots.txt, and for a stream. */
const TOLD = [
  ['answers 429', /keeps answering 429/, /answered 429/],
  ['answers 500', /answered 500/, /answered 500/],
  ['asks for a wait of a day', /asked for no request before \d{4}-/, /asked for no request before \d{4}-/],
  ['never answers', /no complete answer within 0.2 s/, /did not answer within 0.2 s/],
  ['hangs after its headers', /no complete answer within 0.2 s/, /silent for 0.2 s/],
  ['trickles an error page', /no complete answer within 0.2 s/, /answered 500/],
  ['cuts its body short', /answer was cut short/, /answer was cut short/],
  ['redirects in a circle', /redirects more than 5 times/, /redirects more than 5 times/],
  ['sends without end', /larger than 2 MB/, /more than 50 MB without one whole (line|event)/],
  ['sends a gzip bomb', /larger than 2 MB/, /more than 50 MB without one whole (line|event)/],
];

/** A bad source and a sound one, collected side by side into one warehouse, as the bot does. */
async function beside(keys, limits, http = new PoliteClient('Boucle/test', { firstBackoffMs: 1, attempts: 2, maxBytes: 2e6, ...limits })) {
  const sound = await startFakeDiscourse(hourlyPosts(60));
  const { db, file, warehouse } = newWarehouse();
  const sources = [sourceFrom('bad', keys, 'UTC'), sourceFrom('sound', sourceAt(sound), 'UTC')];
  const httpFor = ({ name }) => (name === 'bad' ? http : new PoliteClient('Boucle/test'));
  const collector = createCollector({ sources: () => sources, db, warehouseFile: file, httpFor, log: recordingLog(), secret: () => undefined, inSlices: true });
  const run = createRunner({ config: { zone: 'UTC', sources }, warehouse, log: recordingLog() });
  async function status(name) {
    const { files } = await run({ line: `status ${name}`, tablesOnly: true }, { isAdmin: async () => true }, {});
    const [header, row] = readCsv(files[0].data);
    return Object.fromEntries(header.map((column, index) => [column, row[index]]));
  }
  const bad = collector.run('bad', { trigger: 'schedule' });
  await collector.run('sound', { trigger: 'schedule' });
  expect(await status('sound')).toMatchObject({ posts: '60', last_error: '' });
  return { bad, status, stop: () => (collector.interrupt('bad'), bad) };
}

/** `isFaulty` picks the addresses that misbehave. The others are not found. */
const faultySite = (fault, isFaulty, type) =>
  serve((url, _request, response) => (isFaulty(url.pathname) ? new Promise(() => FAULTS[fault](response, { 'content-type': type }, url)) : undefined));
const isPage = (path) => path !== '/robots.txt';

describe.each(TOLD)('a site that %s', (fault, ofPage, ofStream) => {
  test.each([
    ['a page', isPage],
    ['robots.txt', () => true],
  ])('for %s fails its run after a few requests, and says why', async (_, isFaulty) => {
    const site = await faultySite(fault, isFaulty, 'text/html');
    const { bad, status } = await beside(sourceAt(site, { type: 'discourse' }), HANGS.test(fault) ? { timeoutMs: 200 } : {});
    expect(await bad).toMatchObject({ outcome: 'failed' });
    expect(await status('bad')).toMatchObject({ posts: '0', last_success: '', last_error: expect.stringMatching(ofPage) });
    expect(site.requests.length).toBeLessThan(25);
  });

  const types = /without end|bomb/.test(fault) ? ['text/event-stream', 'application/x-ndjson'] : ['text/event-stream'];
  test.each(types)('for a stream of %s loses its connection, and says why', async (type) => {
    const site = await faultySite(fault, isPage, type);
    const { status, stop } = await beside({ type: 'jsonl', url: `${site.url}/events`, requests_per_second: 10_000, batch: '20ms', ...(HANGS.test(fault) && { silence: '200ms' }) });
    await until(async () => ofStream.test((await status('bad')).last_error));
    expect(await stop()).toMatchObject({ outcome: 'stopped', added: 0 });
  });
});

test('a Crawl-delay of years is refused, not waited for', async () => {
  const site = await serve(() => 'User-agent: *\nCrawl-delay: 99999999999');
  const { bad, status } = await beside(sourceAt(site, { type: 'discourse' }));
  await bad;
  expect((await status('bad')).last_error).toMatch(/asks for 99999999999 s between requests/);
  expect(site.requests).toEqual(['/robots.txt']);
});

describe('a page within the size limit', () => {
  const MANY_ATTRIBUTES = `<p ${Array.from({ length: 200_000 }, (_, index) => `a${index}`).join(' ')}>`;
  // Closing tags that match nothing hide the depth from a count.
  const HIDDEN_DEPTH = '<b></i>'.repeat(280_000);

  test.each([
    ['nests without end, on a board', { type: 'forum', engine: 'phpbb' }, '<span>'.repeat(300_000), {}, /nested more than 400 deep/],
    ['nests without end, on a site of no known type', {}, '<span>'.repeat(300_000), {}, /^http.*nested more than 400 deep/],
    ['nests without end, among pages', { type: 'pages' }, '<span>'.repeat(300_000), {}, /more than 30,000 elements open/],
    ['has a tag with endless attributes, on a board', { type: 'forum', engine: 'phpbb' }, MANY_ATTRIBUTES, { longestReadMs: 100 }, /takes more than 0.1 s to read/],
    ['has a tag with endless attributes, on a site of no known type', {}, MANY_ATTRIBUTES, { longestReadMs: 100 }, /takes more than 0.1 s to read/],
    ['hides its depth, among pages', { type: 'pages' }, HIDDEN_DEPTH, { longestReadMs: 100 }, /takes more than 0.1 s to read/],
  ])('that %s is given up', async (_, keys, html, limits, told) => {
    const site = await serve(({ pathname }) => (isPage(pathname) ? html : undefined));
    const { bad, status } = await beside(sourceAt(site, keys), limits);
    expect(await bad).toMatchObject({ outcome: 'failed' });
    expect((await status('bad')).last_error).toMatch(told);
  });

  test('that is too slow ends the run the third time', async () => {
    const http = new PoliteClient('Boucle/test');
    const site = await serve(({ pathname }) => {
      if (!/\d/.test(pathname)) return [1, 2, 3, 4, 5, 6].map((page) => `<a href="/${page}">Page</a>`).join('');
      // Only now, so that a slow machine has its time for the list.
      http.limits.longestReadMs = 100;
      return HIDDEN_DEPTH;
    });
    const { bad } = await beside(sourceAt(site, { type: 'pages', follow: 'a' }), {}, http);
    expect(await bad).toMatchObject({ outcome: 'failed', failedPages: 3, error: expect.stringMatching(/^3 pages took too long/) });
  });
});
