import { appendFileSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/helpers.js';
import { jsonLines, streaming } from '../../support/streaming.js';

const lines = (...numbers) => jsonLines(numbers.map((n) => ({ time: 1709294400 + n, author: 'Zoé', n })));

function watched() {
  const folder = tempFolder();
  const live = streaming({ url: folder });
  const numbers = async () => (await live.scrape(), live.posts().map(({ fields }) => fields.n).sort((a, b) => a - b));
  return { ...live, numbers, path: (name) => join(folder, name) };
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
