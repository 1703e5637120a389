import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PoliteClient } from '../src/collect/http.ts';
import { htmlToText } from '../src/sources/html-text.ts';
import { readPayload } from '../src/sources/jeuxvideo/payload.ts';
import { openTable } from '../src/sources/table/table.ts';
import { withEvents } from './support/events.js';
import { serve } from './support/helpers.js';
import { page, parsed } from './support/pages.js';

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join(',');
const FIELDS = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`f${index}`, index]));
const asking = () => withEvents({ live: [{ author: 'ann', forum: 'Loaves', topic: 'Crust', text: 'a rye', ...FIELDS }] });

describe('a command', () => {
  test.each([
    ['characters', 2000, (count) => 'search '.padEnd(count, 'a '), 'at most 2,000 characters'],
    ['characters of different words', 2000, (count) => `search ${list(700, (index) => index.toString(36)).replaceAll(',', ' ')}`.padEnd(count, ' z').slice(0, count), 'at most 2,000 characters'],
    ['conditions', 20, (count) => `breakdown by:author where:${list(count, (index) => `f${index}>=0`)}`, 'at most 20'],
    ['measures', 12, (count) => `breakdown by:author measure:${list(count, (index) => `sum(f${index})`)}`, 'at most 12'],
    ['columns to group by', 6, (count) => `breakdown by:${list(count, (index) => `f${index}`)}`, 'at most 6'],
    ['columns to export', 50, (count) => `export columns:${list(count, (index) => `f${index}`)}`, 'at most 50'],
    ['days of a duration', 3660, (count) => `windows size:${count}d`, '3,?660'],
  ])('takes so many %s: %i, and refuses one more', async (_, most, line, told) => {
    const { ask, refusal } = asking();
    expect(await ask(line(most))).toMatchObject({ outcome: 'ok' });
    expect(await refusal(line(most + 1))).toMatch(new RegExp(told));
  });

  test("counts Discord's native options in its length", async () => {
    expect(await asking().ask('top-users', { options: { forum: 'a'.repeat(2000) } })).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining('at most 2,000 characters') });
  });

  test('refuses a trend of more than 20,000 periods', async () => {
    expect(await asking().refusal('forum-trend 1960..2024 by:day')).toContain('more than 20,000 days');
  });
});

describe('a site', () => {
  async function get(answer, path) {
    const { url } = await serve(answer);
    return new PoliteClient('Boucle/test').get(url + path, { site: url, requestsPerSecond: 10_000, signal: new AbortController().signal, onRequest() {} });
  }

  test('may send a page of 10 MB, and no more', async () => {
    const sized = ({ pathname }, _, response) => void response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(Number(pathname.slice(1)) || 0, 'a'), { level: 1 }));
    expect((await get(sized, '/10000000')).bytes).toHaveLength(10_000_000);
    await expect(get(sized, '/10000001')).rejects.toThrow('larger than 10 MB');
  });

  test('has the whole lines of the first 512,000 characters of its robots.txt obeyed', async () => {
    const opening = `User-agent: *\n${'#'.repeat(511_900)}\nDisallow: /early\n`.padEnd(512_000 - '\nDisallow: /'.length, '#');
    const site = ({ pathname }) => (pathname === '/robots.txt' ? `${opening}\nDisallow: /late\n` : 'page');
    await expect(get(site, '/early')).rejects.toThrow('robots.txt does not allow it');
    expect((await get(site, '/late')).text).toBe('page');
  });
});

describe('markup', () => {
  test('of a board may nest far deeper than any theme does, but not beyond 400', () => {
    const post = (id) => `<div class="box"><div class="who"><b>ann${id}</b> <i>0${id} Feb 2024, 10:00</i></div><div class="said">Feed it twice a day and it will be fine, says number ${id}.</div></div>`;
    const nested = (depth) => page(`${'<div>'.repeat(depth)}${[1, 2, 3].map(post).join('')}${'</div>'.repeat(depth)}`);
    expect(parsed(nested(150)).posts).toHaveLength(3);
    expect(() => parsed(nested(400))).toThrow('nested more than 400 deep');
  });

  test('of a post may leave 30,000 elements open, and have any number that close', () => {
    const text = (html) => htmlToText(html, () => undefined);
    expect(text(`${'<b>'.repeat(30_000)}rye<br>`)).toBe('rye');
    expect(() => text('<b>'.repeat(30_001))).toThrow('more than 30,000 elements open');
    expect(text(`<div>${'<b>a</b><img>'.repeat(31_000)}</div>`)).toBe('a'.repeat(31_000));
  });
});

test('the data inside a jeuxvideo.com page may not unpack to more than 20 MB', () => {
  const html = (megabytes) => `window.jvc.forumsAppPayload="${Buffer.concat([...Array(megabytes).fill(gzipSync(' '.repeat(1e6))), gzipSync('{"listTopics":[]}')]).toString('base64')}"`;
  expect(readPayload(html(19))).toMatchObject({ rows: [] });
  expect(() => readPayload(html(20))).toThrow('its embedded data unpacks to more than 20 MB');
});

test.each([
  ['CSV', 'time,author,text\n1,ann,'],
  ['JSON lines', '{"time": 1, "author": "ann"}\n{"text": "'],
  ['a JSON array', '[{"time": 1, "author": "ann"},\n{"text": "'],
])('a row of %s that never ends stops an import', async (_, opening) => {
  async function* bytes() {
    yield Buffer.from(opening);
    for (let left = 10; left > 0; left--) yield Buffer.alloc(4_100_000, 'a');
  }
  async function read() {
    for await (const rows of (await openTable(bytes, { wants: (names) => names.includes('time') })).rows()) expect(rows.length).toBeLessThan(2);
  }
  await expect(read()).rejects.toThrow('line 2 is longer than 16,000,000 characters');
});

test('each test that the table of limits names is there', () => {
  const files = [...new Set(readFileSync('docs/limits.md', 'utf8').match(/test\/[\w/-]+\.test\.js/g))];
  expect(files.length).toBeGreaterThan(4);
  for (const file of files) expect(readFileSync(file, 'utf8'), file).toContain('test(');
});
