import { hash } from 'node:crypto';
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '../../support/helpers.js';
import { searchable } from '../../support/searchable.js';
import { jsonLines, streaming } from '../../support/streaming.js';

const lines = (...numbers) => jsonLines(numbers.map((n) => ({ time: 1709294400 + n, author: 'Zoé', n })));

/** `keys` may be changed between runs. */
function watched(keys = {}) {
  const folder = tempFolder();
  const live = streaming(Object.assign(keys, { url: folder }));
  const numbers = async () => (await live.scrape(), live.posts().map(({ fields }) => fields.n).sort((a, b) => a - b));
  return { ...live, numbers, full: () => live.scrape(undefined, { full: true }), path: (name) => join(folder, name) };
}

test('a file is read once, and then only what is added to it', async () => {
  const { path, numbers, rejected } = watched();
  writeFileSync(path('a.jsonl'), `${lines(1, 1)}oops\n`);
  expect(await numbers()).toEqual([1, 1]);
  appendFileSync(path('a.jsonl'), lines(1, 2));
  expect(await numbers()).toEqual([1, 1, 1, 2]);
  expect(rejected()).toMatchObject([{ origin: path('a.jsonl'), raw: 'oops' }]);
});

test('a line that is half written waits for its end, and is bad once its file is still', async () => {
  const { path, numbers, rejected } = watched();
  writeFileSync(path('a.jsonl'), lines(1, 2).slice(0, -10));
  expect([await numbers(), rejected()]).toEqual([[1], []]);
  appendFileSync(path('a.jsonl'), lines(2).slice(-10, -1));
  expect(await numbers()).toEqual([1, 2]);
  appendFileSync(path('a.jsonl'), `\n${lines(3)}{"ti`);
  utimesSync(path('a.jsonl'), 1e9, 1e9);
  expect([await numbers(), rejected().map(({ raw }) => raw)]).toEqual([[1, 2, 3], ['{"ti']]);
});

test('a log that is rotated and gzipped doubles nothing, and its successor is read from the start', async () => {
  const { path, numbers } = watched();
  writeFileSync(path('events.log'), lines(1, 2));
  await numbers();
  renameSync(path('events.log'), path('events.log.1'));
  writeFileSync(path('events.log.2.gz'), gzipSync(lines(1, 2)));
  writeFileSync(path('events.log'), lines(3, 4, 5));
  expect(await numbers()).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['gzipped UTF-16', (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
])('a file with %s is read, and so is its growth', async (_, encode) => {
  const { path, numbers, posts, rejected } = watched();
  for (const some of [[1, 2], [1, 2, 3]]) {
    writeFileSync(path('a.jsonl'), encode(lines(...some)));
    expect(await numbers()).toEqual(some);
  }
  expect([new Set(posts().map(({ author }) => author)), rejected()]).toEqual([new Set(['Zoé']), []]);
});

test('unfinished and foreign files are left alone, and a damaged one stops no other', async () => {
  const { path, numbers, rejected, log } = watched();
  mkdirSync(path('day=1'));
  for (const [name, n] of [['.hidden.jsonl', 1], ['b.jsonl.tmp', 2], ['_SUCCESS', 3], ['notes.csv', 4], ['day=1/part-0.json', 5]]) writeFileSync(path(name), lines(n));
  writeFileSync(path('a.jsonl.gz'), gzipSync(lines(6)).subarray(0, 12));
  utimesSync(path('a.jsonl.gz'), 1e9, 1e9);
  expect(await numbers()).toEqual([5]);
  expect(rejected().map(({ reason }) => reason)).toEqual(['a damaged gzip file']);
  expect(log.lines).toEqual([expect.stringMatching(/files that end in .csv are not read/)]);
});

test('the bot reads files as they arrive', async () => {
  const live = watched();
  writeFileSync(live.path('a.jsonl'), lines(1));
  live.start();
  await live.has(1);
  writeFileSync(live.path('b.jsonl'), lines(2));
  await live.has(2);
  expect(live.posts().map(({ fields }) => fields.n)).toEqual([1, 2]);
});

test('a folder that is not there is named', async () => {
  const folder = join(tempFolder(), 'inbox');
  expect(await streaming({ url: folder }).scrape()).toMatchObject({ outcome: 'failed', error: `there is no folder ${folder}` });
});

test.each([
  ['on one line', '[{"n": 1}, {"n": 2}]'],
  ['spread out', '\n[\n  {\n    "n": 1\n  }\n]\n'],
])('a JSON array %s gives a hint', async (_, content) => {
  const { path, scrape, log } = watched();
  writeFileSync(path('a.json'), content);
  writeFileSync(path('b.jsonl'), `${lines(1)}[{}]\n`);
  await scrape();
  expect(log.lines).toEqual([expect.stringMatching(/a\.json looks like one JSON document.* "boucle import"/)]);
});

describe('lines with no time', () => {
  const undated = (...numbers) => jsonLines(numbers.map((n) => ({ n })));

  test('are posts of their own in each file, even one that takes the place of another', async () => {
    const { path, numbers, full } = watched();
    for (const name of ['a.jsonl', 'b.jsonl']) writeFileSync(path(name), undated(1));
    expect(await numbers()).toEqual([1, 1]);
    rmSync(path('a.jsonl'));
    writeFileSync(path('c.jsonl'), undated(1, 2));
    expect(await numbers()).toEqual([1, 1, 1, 2]);
    expect(await full()).toMatchObject({ added: 0, edited: 0, deleted: 0 });
  });

  test('add nothing when their file is renamed, rewritten or gzipped', async () => {
    const { path, numbers } = watched();
    writeFileSync(path('a.jsonl'), undated(1));
    await numbers();
    appendFileSync(path('a.jsonl'), undated(2));
    renameSync(path('a.jsonl'), path('b.jsonl'));
    expect(await numbers()).toEqual([1, 2]);
    writeFileSync(path('b.jsonl'), undated(1, 3));
    expect(await numbers()).toEqual([1, 2, 3]);
    writeFileSync(path('b.jsonl.gz'), gzipSync(undated(1, 3)));
    expect(await numbers()).toEqual([1, 2, 3]);
  });

  test.each([
    ['renaming', renameSync],
    ['copying', copyFileSync],
  ])('count once in a log that is rotated by %s', async (_, move) => {
    const { path, numbers } = watched();
    writeFileSync(path('e.log'), undated(1, 2));
    await numbers();
    move(path('e.log'), path('e.log.1'));
    writeFileSync(path('e.log'), undated(1, 3));
    expect(await numbers()).toEqual([1, 1, 2, 3]);
    writeFileSync(path('e.log.2.gz'), gzipSync(readFileSync(path('e.log.1'))));
    move(path('e.log'), path('e.log.1'));
    writeFileSync(path('e.log'), undated(1, 4));
    expect(await numbers()).toEqual([1, 1, 1, 2, 3, 4]);
  });

  test('that are stored by content and place alone are not doubled', async () => {
    const { path, numbers, db, full } = watched();
    await numbers();
    writeFileSync(path('a.jsonl'), undated(1));
    const key = `line:${hash('sha256', '0\n{"n":1}', 'base64url').slice(0, 16)}`;
    const { size, mtimeMs } = statSync(path('a.jsonl'));
    db.run(`INSERT INTO posts (source_id, key, time, fields) VALUES (1, ?, 5, '{"n":1}')`, key);
    db.run("INSERT INTO stream_marks VALUES (1, 'a.jsonl', ?)", JSON.stringify({ seen: `${size}@${mtimeMs}`, last: { start: 0, end: 8, key } }));
    expect(await full()).toMatchObject({ added: 0, edited: 0 });
    renameSync(path('a.jsonl'), path('b.jsonl'));
    expect(await numbers()).toEqual([1]);
    writeFileSync(path('c.jsonl'), undated(1));
    expect(await numbers()).toEqual([1, 1]);
    expect(await full()).toMatchObject({ added: 0, edited: 0, deleted: 0 });
  });
});

describe('a mended map', () => {
  const EVENTS = [['a', 'ann'], ['b', 'bob'], ['a', 'repeat']].map(([serial, who], n) => ({ at: 1709294400 + n, serial, who, room: 'attic', topic: 'Heat', body: `Reading ${n}` }));
  const MAP = { time: 'at', id: 'serial', author: 'who', forum: 'room', text: 'body' };

  test.each(Object.keys(MAP))('is applied by a full scrape, after a typo in its %s', async (role) => {
    const keys = { keep: 'all', map: { ...MAP, [role]: `${MAP[role]}x` } };
    const live = watched(keys);
    writeFileSync(live.path('a.jsonl'), jsonLines(EVENTS));
    await live.scrape();
    await searchable(live, { keeps: { live: Infinity } }).analyse();
    keys.map = MAP;
    await live.scrape();
    expect(live.log.lines).toEqual([expect.stringContaining(`no line so far has the key "${MAP[role]}x", which "map:" gives as the ${role} (did you mean "${MAP[role]}"?)`), expect.stringMatching(/has changed\. "boucle scrape --full"/)]);
    expect(await live.full()).toMatchObject({ outcome: 'ok' });
    expect(live.posts().map(({ id, time, author, forum, text }) => [id, time, author, forum, text])).toEqual([
      ['a', '2024-03-01T12:00:00.000Z', 'ann', 'attic', 'Reading 0'],
      ['b', '2024-03-01T12:00:01.000Z', 'bob', 'attic', 'Reading 1'],
    ]);
    expect([live.topics(), live.rejected()]).toMatchObject([[{ topic: 'Heat', forum: 'attic', author: 'ann', posts: 2, loop_id: null }], []]);
    expect(await searchable(live, { keeps: { live: Infinity } }).snippets('reading')).toHaveLength(2);
    expect(await live.full()).toMatchObject({ added: 0, edited: 0, deleted: 0 });
  });

  test('dates the lines that were dated on arrival', async () => {
    const keys = {};
    const live = watched(keys);
    writeFileSync(live.path('a.jsonl'), jsonLines(EVENTS));
    await live.scrape();
    keys.map = { time: 'at' };
    expect(await live.full()).toMatchObject({ added: 0, edited: 3 });
    expect(live.posts().map(({ time }) => Date.parse(time) / 1000)).toEqual(EVENTS.map(({ at }) => at));
  });
});

test('text that expires on arrival gives a warning, whose remedy brings it back', async () => {
  const keys = {};
  const live = watched(keys);
  writeFileSync(live.path('a.jsonl'), lines(1) + jsonLines([{ time: Date.now(), text: 'New' }]));
  await live.scrape();
  expect(live.log.lines).toEqual([]);
  appendFileSync(live.path('a.jsonl'), jsonLines([{ time: 1709294500, text: 'Old' }]));
  await live.scrape();
  await searchable(live).analyse();
  expect(live.posts().map(({ text }) => text)).toEqual([null, null, 'New']);
  keys.keep = 'all';
  await live.full();
  await searchable(live, { keeps: { live: Infinity } }).analyse();
  expect(live.posts().map(({ text }) => text)).toEqual([null, 'Old', 'New']);
  expect(live.log.lines).toEqual([expect.stringMatching(/text expires on arrival\. To keep it, set "keep: all" and run "boucle scrape --full"/)]);
});
