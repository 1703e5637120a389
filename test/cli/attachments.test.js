import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { attach } from '../../src/cli/attachments.ts';
import { createSay } from '../../src/i18n/index.ts';
import { readCsv } from '../support/helpers.js';

const say = createSay('UTC');
const table = (name, count) => ({ name, columns: ['text'], rows: Array.from({ length: count }, () => ['the same words again']) });
const LIMITS = { count: 10, bytesEach: 10_000, bytesTotal: 1e6 };

test('a CSV file starts with the mark that Excel needs', () => {
  expect(Buffer.from(attach([], [table('é', 1)], say).files[0].data).toString()).toBe('\ufefftext\r\nthe same words again\r\n');
});

test('a table over the limit is zipped whole where that is enough', () => {
  const { files, notes } = attach([], [table('posts', 5000)], say, LIMITS);
  expect(readCsv(unzipSync(files[0].data)['posts.csv'])).toHaveLength(5001);
  expect(notes).toEqual(['posts.csv is zipped to fit the size limit.']);
});

test('more files than a message takes go into one archive, and none is lost', () => {
  const tables = Array.from({ length: 14 }, (_, index) => table(`table-${index}`, 1));
  const { files } = attach([], tables, say, LIMITS);
  expect(files).toHaveLength(10);
  expect([...files.slice(0, -1).map((file) => file.name), ...Object.keys(unzipSync(files.at(-1).data))]).toEqual(tables.map(({ name }) => `${name}.csv`));
});

test("a source's name cannot lead a file out of its folder", () => {
  expect(attach([], [table('../../etc/x', 1), table('etc x', 1)], say).files.map((file) => file.name)).toEqual(['etc-x.csv', 'etc-x-2.csv']);
});
