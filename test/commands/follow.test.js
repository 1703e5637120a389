import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { collectorFor } from '../../src/cli/collector.ts';
import { sourceFrom } from '../../src/cli/config.ts';
import { allSources } from '../../src/cli/followed.ts';
import { withMastodonToken } from '../../src/cli/source-config.ts';
import { remembering } from '../../src/cli/without-config.ts';
import { openStream } from '../../src/collect/stream/open.ts';
import { PoliteClient } from '../../src/collect/http.ts';
import { isPublicAddress } from '../../src/collect/public-address.ts';
import { publicOnly } from '../../src/collect/public-only.ts';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { fakeMastodon, status, TOKEN } from '../support/fake-mastodon.js';
import { readCsv, recordingLog, serve, until } from '../support/helpers.js';
import { install } from '../support/program.js';
import { searchable } from '../support/searchable.js';
import { newWarehouse } from '../support/warehouse.js';

// Both reach the test's own server. The first spelling plays a public address, and the second a private one.
const PUBLIC = { address: '127.0.0.1', family: 4 };
const PRIVATE = { address: '::ffff:127.0.0.1', family: 6 };
const networkOf = (hosts) => ({ resolve: async (host) => hosts[host] ?? Promise.reject(new Error(`no such host: ${host}`)), isPublic: (address) => address === PUBLIC.address });
const named = (site, host) => site.url.replace('127.0.0.1', host);

/** Commands as the running bot takes them. */
function inChat(network, sources = [], stored = newWarehouse()) {
  const config = { zone: 'UTC', sources, warehouse: stored.file, folder: dirname(stored.file) };
  const collector = collectorFor(config, stored.db, recordingLog(), { inSlices: true, network });
  return { ...searchable(stored, { jobs: collector }), config, collector, followed: async () => (await stored.warehouse.followedSources()).map(({ name }) => name) };
}

test('a followed forum is stored, collected, known again, and unfollowed with its posts kept', async () => {
  const site = await startFakeDiscourse(hourlyPosts(3));
  const { ask, collector, followed, posts, config } = inChat(networkOf({ 'forum.test': [PUBLIC] }));
  const url = named(site, 'forum.test');
  expect((await ask(`follow ${url}`, {}, false)).outcome).toBe('refused');
  expect((await ask(`follow <${url}|forum.test> since:all`)).sentence).toContain('as forum.test.');
  expect((await ask(`follow ${url} name:other`)).sentence).toContain('followed already');
  expect(await followed()).toEqual(['forum.test']);
  expect(await collector.run('forum.test', { trigger: 'schedule' })).toMatchObject({ outcome: 'ok', added: 3 });
  expect((await ask('unfollow forum.tset')).sentence).toContain('Did you mean "forum.test"?');
  expect((await ask(`unfollow ${url}`)).outcome).toBe('ok');
  expect([await followed(), posts().length]).toEqual([[], 3]);
  // With no config, stored addresses are collected unguarded.
  expect(remembering(config).sources).toEqual([]);
});

test('from chat, loopback is refused before any request, as are tcp: and folders', async () => {
  const site = await startFakeDiscourse(hourlyPosts(3));
  const { ask, followed, file } = inChat({ resolve: async () => [PUBLIC], isPublic: isPublicAddress });
  const addresses = [site.url, ...['forum.test', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'].map((host) => named(site, host)), `${site.url} type:jsonl`, site.url.replace('http', 'tcp'), dirname(file), `file://${dirname(file)} type:jsonl`];
  for (const address of addresses) expect(await ask(`follow ${address}`)).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining('is refused') });
  expect([site.requests, await followed()]).toEqual([[], []]);
});

test('one private address among those of a name is enough to refuse it', async () => {
  const site = await startFakeDiscourse(hourlyPosts(3));
  expect((await inChat(networkOf({ 'forum.test': [PUBLIC, PRIVATE] })).ask(`follow ${named(site, 'forum.test')}`)).outcome).toBe('usage');
  expect(site.requests).toEqual([]);
});

test.each(['/robots.txt', '/'])('a redirect from %s to a private address is refused', async (path) => {
  const hosts = new Set();
  const site = await serve((url, request, response) => {
    hosts.add(request.headers.host.split(':')[0]);
    if (url.pathname === path) response.writeHead(302, { location: `${named(site, 'www.forum.test')}/inside` }).end();
  });
  const { ask, followed } = inChat(networkOf({ 'forum.test': [PUBLIC], 'www.forum.test': [PRIVATE] }));
  expect((await ask(`follow ${named(site, 'forum.test')}`)).sentence).toContain('www.forum.test is refused');
  expect([[...hosts], await followed()]).toEqual([['forum.test'], []]);
});

test('a name that turns private later is refused at the next connection, in any process', async () => {
  const site = await startFakeDiscourse(hourlyPosts(3));
  const { ask, config, db } = inChat(networkOf({ 'forum.test': [PUBLIC] }));
  await ask(`follow ${named(site, 'forum.test')}`);
  site.requests.length = 0;
  const scraping = collectorFor(config, db, recordingLog(), { inSlices: false, network: networkOf({ 'forum.test': [PRIVATE] }) });
  expect(await scraping.run('forum.test', { trigger: 'scrape' })).toMatchObject({ outcome: 'failed', error: expect.stringContaining('private') });
  expect(site.requests).toEqual([]);
});

test("a stream's own connection is checked too", async () => {
  const site = await serve((url, request, response) => void response.writeHead(404, { connection: 'close' }).end());
  const answers = [[PUBLIC], [PRIVATE]];
  const http = new PoliteClient('Boucle/test').through(publicOnly({ ...networkOf({}), resolve: async () => answers.shift() }));
  const visit = { site: named(site, 'stream.test'), requestsPerSecond: 10_000, signal: new AbortController().signal, onRequest() {} };
  await expect(openStream(`${visit.site}/events`, {}, { http, silenceMs: 30_000 }, visit)).rejects.toThrow('private');
  expect(site.requests).toEqual(['/robots.txt']);
});

test('a Mastodon server that is followed from chat is polled without the token', async () => {
  const server = await fakeMastodon({ statuses: [status(1, 'Hello')] });
  const { ask, collector, config, db, posts } = inChat(networkOf({ 'social.test': [PUBLIC] }));
  writeFileSync(join(config.folder, '.env'), `MASTODON_ACCESS_TOKEN=${TOKEN}\n`);
  await ask(`follow ${named(server, 'social.test')} type:mastodon`);
  const run = collector.run('social.test', { trigger: 'schedule' });
  await until(async () => (await collector.commit('social.test'), posts().length));
  await collector.interrupt('social.test');
  await run;
  expect(server.tokensSeen).toEqual([]);
  const own = sourceFrom('own', { url: `${named(server, 'social.test')}/tags/rye` }, 'UTC');
  expect(withMastodonToken(allSources({ ...config, sources: [own] }, db)).map(({ stream }) => stream.tokenEnv)).toEqual(['MASTODON_ACCESS_TOKEN', undefined]);
});

test("the config's sources keep their names and cannot be unfollowed, and bad input adds nothing", async () => {
  const site = await serve(() => '<p>No forum</p>');
  const url = named(site, 'forum.test');
  const { ask, followed } = inChat(networkOf({ 'forum.test': [PUBLIC] }), [sourceFrom('own', { url: 'https://own.test' }, 'UTC')]);
  const says = async (line) => (await ask(line)).sentence;
  expect(await says('unfollow own')).toContain('config');
  expect(await says(`follow ${url} name:OWN type:discourse`)).toContain('Another source is named');
  expect(await says(`follow ${url} since:soon`)).toContain('"soon"');
  expect(await says(`follow ${url} bakers`)).toContain('one address');
  expect(await ask(`follow ${url}`)).toMatchObject({ outcome: 'failed', sentence: expect.stringContaining('does not look like a forum') });
  expect(await followed()).toEqual([]);
});

test('the terminal may follow loopback, which scrape and a running bot then collect, and the console may not', async () => {
  const [one, two] = [await startFakeDiscourse(hourlyPosts(3)), await startFakeDiscourse(hourlyPosts(4))];
  const { run, launch } = install({ console: { port: 0 } });
  expect((await run('ask', `follow ${one.url} name:one`)).code).toBe(0);
  expect((await run('scrape')).stdout).toMatch(/^one: 3 new posts/);
  one.requests.length = 0;
  const bot = launch(['start']);
  const page = await bot.consoleUrl();
  const type = async (line) => (await fetch(new URL('/run', page), { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ line }) })).text();
  expect(await type(`follow ${two.url}`)).toContain('is refused');
  expect(two.requests).toEqual([]);
  await run('ask', `follow ${two.url} name:two`);
  await bot.logged(/two: 4 new posts/);
  expect(one.requests).not.toEqual([]);
  await type('unfollow one');
  expect(await type('rescrape one')).toContain('cannot be collected');
  expect(readCsv((await run('ask', 'status', '--csv')).stdout).map((row) => row.slice(0, 2).join())).toEqual(['source,posts', 'two,4', 'one,3']);
});
