import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { community } from '../support/community.js';
import { tempFolder } from '../support/helpers.js';

const POSTS = [
  { at: '2024-05-01T10:00Z', by: 'ann', text: '=1+1', tags: ['Red', 'blue'], fields: { x: -1.5, deep: { ok: true }, id: 'inner' } },
  { at: '2024-05-02T10:00Z', by: 'bob', text: 'Two\nlines, "quoted"', fields: { x: 2 } },
  { at: '2024-05-03T10:00Z', text: 'Nameless' },
  { at: '2024-05-04T10:00Z', by: 'spam', deleted: true },
  { at: '2023-01-01T10:00Z', by: 'ann', text: 'Old' },
];
const MAIN = [{ id: '1', title: 'T', forum: 'F', posts: POSTS }];
const site = (config) => community({ main: MAIN }, config);

test("gives the period's posts with the usual columns, newest first, without deleted ones", async () => {
  const [header, ...rows] = await site().csv('export');
  expect(header).toMatch(/^source\|id\|time\|author\|topic_id\|topic\|forum\|text\|url\|lang\|tags\|fields\|prob_pos\|sentiment/);
  expect(rows.map((row) => row.split('|')[7])).toEqual(['Nameless', 'Two\nlines, "quoted"', "'=1+1"]);
});

test('columns may be parts of a post, their other names, and fields', async () => {
  expect(await site().csv('export columns:id,fields.id,user,tag columns:x,deep.ok')).toEqual(['id|fields.id|user|tag|x|deep.ok', '1.2|||||', '1.1||bob||2|', '1.0|inner|ann|red; blue|-1.5|true']);
});

test.each([
  ['user:ann all', ['1.0', '1.4']],
  ['tag:red', ['1.0']],
  ['where:x>0', ['1.1']],
  ['limit:2', ['1.2', '1.1']],
  ['2022', []],
])('export %s', async (options, ids) => {
  expect(await site().csv(`export columns:id ${options}`)).toEqual(['id', ...ids]);
});

test('a joined column is empty where the lookup has no row, and `in:` keeps only those that it has', async () => {
  const file = join(tempFolder(), 'people.csv');
  writeFileSync(file, 'name,team\nAnn,Core\n');
  const { csv } = site({ lookups: [{ name: 'people', file, key: 'name', on: 'author' }] });
  expect(await csv('export columns:author,people.team')).toEqual(['author|people.team', '|', 'bob|', 'ann|Core']);
  expect(await csv('export columns:id in:people')).toEqual(['id', '1.0']);
  expect(await csv('export columns:id where:people.team=core')).toEqual(['id', '1.0']);
  expect((await csv('export columns:*,people.team'))[0]).toMatch(/^source\|id\|.*\|people\.team$/);
});

test('each source is read in its own way', async () => {
  const { csv } = community({ main: MAIN, other: [{ id: '1', title: 'U', posts: [{ at: '2024-05-10T10:00Z', by: 'cy', fields: { y: 'why' } }] }] });
  expect(await csv('export columns:source,x,y limit:3')).toEqual(['source|x|y', 'other||why', 'main||', 'main|2|']);
});

test('documents with no date are in it unless a period is asked for', async () => {
  const { csv, write } = site();
  write({ posts: [{ id: 'doc', text: 'Timeless' }] }, '2024-05-01');
  expect([(await csv('export columns:id')).at(-1), (await csv('export columns:id 30d')).at(-1)]).toEqual(['doc', '1.0']);
});

test('a slip in a column is named, and a limit is told of', async () => {
  expect(await site().ask('export columns:txet')).toMatchObject({ outcome: 'usage', sentence: 'Unknown field "txet" in main. Did you mean "text"?' });
  expect((await site().ask('export limit:2 columns:id')).sentence).toBe('The file has the newest 2 of 3 posts, in 1 column.');
});
