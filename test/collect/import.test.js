import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openInput } from '../../src/collect/import-file.ts';
import { surveyFile } from '../../src/collect/import-survey.ts';
import { loadTable } from '../../src/collect/import.ts';
import { parseColumnMap } from '../../src/sources/table/roles.ts';
import { importSource } from '../../src/warehouse/import-source.ts';
import { rejectedRows } from '../../src/warehouse/rejected.ts';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { tempFolder } from '../support/helpers.js';
import { ALWAYS_RECHECK, collecting, newWarehouse } from '../support/warehouse.js';

/** A warehouse, and `load` to import a file's content into it. */
function importing(stored = newWarehouse()) {
  const file = join(tempFolder(), 'posts');
  let now = Date.UTC(2026, 0);
  async function load(content, { map = [], onRows = () => {}, ...options } = {}) {
    writeFileSync(file, content);
    const input = await openInput(file);
    try {
      const surveyed = await surveyFile(input, { map: parseColumnMap(map), zone: 'UTC', now: now++, ...options }, () => {});
      return await loadTable(stored.db, importSource(stored.db, 'forum'), surveyed, onRows);
    } finally {
      await input.close();
    }
  }
  return { ...stored, load, rejected: () => [...rejectedRows(stored.db)], all: () => [stored.posts(), stored.topics(), stored.changes()] };
}

async function postsOf(content, options) {
  const { load, posts } = importing();
  await load(content, options);
  return posts();
}

describe('columns', () => {
  const POST = { time: '2022-05-25T04:25:30.000Z', author: 'Zoé' };

  test.each([
    ['topic_group,topic_name,user_name,post_time,post_id,post_text\nF,T,Zoé,25 mai 2022 à 04:25:30,7,hi', { forum: 'F', topic: 'T', id: '7', text: 'hi', fields: {} }],
    [' Usuário ;DATA;Hora;Curtidas\n Zoé ;25/05/22;04:25:30;3', { fields: { curtidas: 3 } }],
    ['Date\tTime\tAuthor\n2022-05-25 00:00:00\t4:25:30 AM\tZoé', { fields: {} }],
    ['user_id,date,author,created_at,source\n9,2020-01-01,Zoé,1653452730,web', { fields: { user_id: 9, date: '2020-01-01', source: 'web' } }],
    ['id,time,author,tags\n7.0,1653452730,Zoe\u0301,"[\'a\', \'b c\']"', { id: '7', tags: ['a', 'b c'] }],
    ['{"id":1529317512345678901,"timestamp":1653452730000,"user":{"username":"Zoé"},"data":{"a":1}}', { id: '1529317512345678901', fields: { data: { a: 1 }, user: { username: 'Zoé' } } }],
  ])('%j', async (content, { fields, ...expected }) => {
    const [post] = await postsOf(content);
    expect(post).toMatchObject({ ...POST, ...expected });
    expect(post.fields).toEqual(fields ?? {});
  });

  test('a map overrules the usual names, follows dotted paths, and can leave a role empty', async () => {
    const [post] = await postsOf('{"id":1,"time":"slow","When, UTC":1653452730,"by":{"who":["Zoé"]}}', { map: ['time=When, UTC,author=by.who.0', 'id='] });
    expect(post).toMatchObject({ ...POST, fields: { id: 1, time: 'slow' } });
  });

  test.each([
    ['when,who\n1,2', [], 'no time or author column among "when", "who"'],
    ['time,Author,AUTHOR\n1,2,3', [], 'columns 2 ("Author") and 3 ("AUTHOR")'],
    ['Posted on,author\n1,2', ['time=Posted no'], 'Did you mean "Posted on"?'],
    ['time,author\n1,2', ['Foo=time'], 'Did you mean "time=Foo"?'],
    ['time,author\nsoon,ann', [], 'line 2: unreadable time ("soon")'],
    ['PK\x03\x04', [], 'Excel workbook'],
  ])('%j with %j is refused', async (content, map, message) => {
    await expect(postsOf(content, { map })).rejects.toThrow(message);
  });
});

describe('day and month', () => {
  const file = (...dates) => `time,author\n${dates.map((date) => `${date},ann\n`).join('')}`;
  const daysOf = async (...args) => [...new Set((await postsOf(...args)).map(({ time }) => time.slice(0, 10)))];

  test('the last row of a long file settles the order of all', async () => {
    expect(await daysOf(file(...Array(20_000).fill('01/02/2022'), '01/13/2022'))).toEqual(['2022-01-02', '2022-01-13']);
  });

  test.each([
    [['05/05/22', '01/02/22'], /"01\/02\/22" on line 3.*--date-order dmy/],
    [['13/02/22', '02/13/22'], /"13\/02\/22" on line 2.*"02\/13\/22" on line 3.*--date-order dmy/],
  ])('%j loads nothing', async (dates, message) => {
    const { load, posts } = importing();
    await expect(load(file(...dates))).rejects.toThrow(message);
    expect(posts()).toEqual([]);
  });

  test.each([['dmy', '2003-02-01'], ['mdy', '2003-01-02'], ['ymd', '2001-02-03']])('%s is obeyed', async (dateOrder, day) => {
    expect(await daysOf(file('01/02/03'), { dateOrder })).toEqual([day]);
  });
});

describe('identity', () => {
  test('rows that are alike stay separate posts, and are the same posts however they are saved', async () => {
    const { load, all } = importing();
    expect(await load(`time,author,topic\n${'2022-05-25 04:25,Zoé,T\n'.repeat(3)}`)).toMatchObject({ added: 3 });
    const before = all();
    const saved = (copies) => gzipSync(Buffer.from(`TOPIC;Auteur;Date\r\n${'T;Zoé;25/05/22 04:25\r\n'.repeat(copies)}`, 'latin1'));
    expect(await load(saved(3))).toMatchObject({ added: 0, updated: 0, unchanged: 3 });
    expect(all()).toEqual(before);
    expect(await load(saved(4))).toMatchObject({ added: 1 });
  });

  test('a second import changes nothing, even where rows disagree with each other', async () => {
    const { load, all, rejected } = importing();
    const content = 'id,time,author,topic_id,topic,text\n2,2022-05-02,bob,1,Re: T,b\n1,2022-05-01,ann,1,T,a\n1,2022-05-01,ann,1,T,a\n1,2022-05-01,ann,1,T,other\n';
    expect(await load(content)).toMatchObject({ added: 2, repeated: 1, rejected: 1 });
    const before = [...all(), rejected()];
    expect(before).toMatchObject([[{ text: 'a' }, { text: 'b' }], [{ topic: 'T' }], [], [{ line: 5, raw: '1,2022-05-01,ann,1,T,other', detail: 'id "1"' }]]);
    await load(content);
    expect([...all(), rejected()]).toEqual(before);
  });

  test('a later file corrects a post, keeps what it leaves out, and cannot replace one post by another', async () => {
    const { load, posts, changes } = importing();
    await load('id,time,author,topic,text,likes\n1,2022-05-01,ann,T,a,1\n2,2022-05-02,bob,T,b,2\n');
    expect(await load('id,time,author,text,views\n1,2022-05-01,ann,mended,5\n2,2023-01-01,cyd,c,6\n')).toMatchObject({ updated: 1, rejected: 1 });
    expect(posts()).toMatchObject([{ text: 'mended', topic: 'T', fields: { likes: 1, views: 5 } }, { author: 'bob', text: 'b' }]);
    expect(changes()).toMatchObject([{ kind: 'edited', before: 'a', after: 'mended' }]);
  });

  test('ids that a spreadsheet has rounded merge neither posts nor topics', async () => {
    const { load, topics } = importing();
    const loaded = await load('id,topic_id,topic,time,author\n1.2E+17,1.1E+17,T,2022-05-01,ann\n1.2E+17,1.1E+17,U,2022-05-02,bob\n');
    expect([loaded.added, topics().length, [...loaded.doubts.values()]]).toEqual([2, 2, [{ rows: 2, line: 2 }]]);
  });

  test('a topic is known by forum and title, and opened by its earliest post in any file', async () => {
    const { load, topics } = importing();
    const header = 'time,author,forum,topic\n';
    await load(`${header}2022-05-04,dan,F,T\n2022-05-03,cyd,F,T\n2022-05-09,eve,G,T\n`);
    await load(`${header}2022-05-02,bob,F,T\n2022-05-01,ann,F,T\n`);
    await load(`${header}2022-05-05,fay,F,T\n`);
    expect(topics()).toMatchObject([{ forum: 'F', author: 'ann', time: '2022-05-01T00:00:00.000Z', posts: 5 }, { forum: 'G', author: 'eve', posts: 1 }]);
  });

  test('an import that was cut short is finished by the next', async () => {
    const content = `time,author,topic\n${Array.from({ length: 15_000 }, (_, index) => `${1_653_452_730 - (index % 7000)},ann,Topic ${index % 7}\n`).join('')}`;
    const [whole, broken] = [importing(), importing()];
    await whole.load(content);
    await expect(broken.load(content, { onRows: () => expect.unreachable('cut') })).rejects.toThrow('cut');
    expect(broken.posts().length).toSatisfy((count) => count > 0 && count < 15_000);
    await broken.load(content);
    expect(broken.all()).toEqual(whole.all());
  });
});

test('a rejected row is kept until its file is mended, and outlives another file of the same name', async () => {
  const { load, rejected } = importing();
  await load('time,author\n2022-05-01,ann\n2022-05-02,\nyesterday,cyd\n');
  expect(rejected()).toMatchObject([{ line: 3, reason: 'no author', raw: '2022-05-02,' }, { line: 4, reason: 'the time is relative, or has no year' }]);
  await load('time,author\n2022-05-01,ann\n2022-05-02,bob\nyesterday,cyd\n');
  await load('time,author\n2023-01-01,dan\n');
  expect(rejected().map(({ raw }) => raw)).toEqual(['yesterday,cyd']);
});

test('a truncated gzip loads nothing', async () => {
  const { load, posts } = importing();
  const packed = gzipSync(`time,author\n${Array.from({ length: 50_000 }, (_, index) => `${1_653_452_730 + index},ann\n`).join('')}`);
  await expect(load(packed.subarray(0, -100))).rejects.toThrow('truncated');
  expect(posts()).toEqual([]);
});

test('in a crawled source a file only fills gaps, and the crawl goes on without dropping them', async () => {
  const site = await startFakeDiscourse(hourlyPosts(10));
  const { collect, ...stored } = collecting(site, ALWAYS_RECHECK);
  const { load, posts, topics, changes, status } = importing(stored);
  await collect();
  const crawled = posts();
  await load(`id,time,author,topic_id,topic,forum,text\n1,${crawled[0].time},bob,2,Old title,General,old\n,2024-02-29,eve,,Lost,General,x\n,2024-02-29T23:00Z,eve,2,,,y\n`);
  expect(posts().filter(({ author }) => author !== 'eve')).toEqual(crawled);

  site.posts.push(...hourlyPosts(1, { firstId: 11, last: Date.parse('2024-03-02') }));
  expect(await collect()).toMatchObject({ outcome: 'ok', added: 1, deleted: 0, failedPages: 0 });
  expect([posts().length, topics().length, changes(), (await status()).failing]).toEqual([13, 6, [], 0]);
  expect(await stored.warehouse.names('forum')).toEqual(['General']);
});

test.each([
  ['Date;Prénom;Nom;Titre du sujet\n25/05/2022;Anne;Martin;Levain', { author: 'Anne Martin', topic: 'Levain' }],
  ['Data;Autor;Time\n25/05/2022;Rui;Flamengo', { author: 'Rui', fields: { time: 'Flamengo' } }],
  ['Carimbo de data/hora;Nome\n25/05/2022 00:00:00;Rui', { author: 'Rui' }],
])('the header of %j is understood', async (content, post) => {
  expect(await postsOf(content)).toMatchObject([{ time: '2022-05-25T00:00:00.000Z', ...post }]);
});

test("a second file's row numbers overwrite no post of the first", async () => {
  const { load, posts } = importing();
  await load('id,time,author,text\n1,2022-05-25,Jean,May');
  expect(await load('id,time,author,text\n1,2022-06-25,Jean,June')).toMatchObject({ rejected: 1, updated: 0 });
  expect(posts()).toMatchObject([{ text: 'May' }]);
});
