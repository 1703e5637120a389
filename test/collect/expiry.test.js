import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ExpiryStage } from '../../src/collect/expiry.ts';
import { ALL_TIME } from '../../src/model/period.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { keepRejected, rejectedRows } from '../../src/warehouse/rejected.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { searchable } from '../support/searchable.js';
import { newWarehouse } from '../support/warehouse.js';

const DAY = 86_400_000;
const NOW = Date.UTC(2024, 5, 1);

const onDisk = (file, word) => [file, `${file}-wal`].some((path) => readFileSync(path).includes(word));

function keeping(type = 'discourse') {
  const stored = newWarehouse();
  const { db } = stored;
  /** Stores a page, fetched now, with one post that is so many days old. */
  function post(id, days, text, { source = 'main', ...rest } = {}) {
    const store = new SourceStore(db, { name: source });
    store.update({ type });
    const batch = { topics: [{ id: '1', title: 'Title' }], posts: [{ id, time: NOW - days * DAY, author: 'ann', topicId: '1', text, url: `https://a.example/${id}`, ...rest }] };
    store.write(id, batch, { url: `https://a.example/${id}`, fetchedAt: NOW, contentType: null, bytes: Buffer.from(text) }, 0);
  }
  async function expire(keeps, days = 0) {
    for (const stage = new ExpiryStage(db, new Map(Object.entries(keeps)), () => NOW + days * DAY); stage.isBehind(); ) await stage.step();
    return stored.posts().sort((a, b) => a.id.localeCompare(b.id)).map(({ text }) => text);
  }
  return { ...stored, post, expire, pages: () => db.all('SELECT url FROM pages').map(({ url }) => url.at(-1)) };
}

test('old text goes with its versions and its page, and all that counts stays', async () => {
  const { post, expire, pages, posts, changes, warehouse, file } = keeping();
  post('a', 40, 'Ancient draft');
  post('a', 40, 'Ancient words', { lang: 'en', tags: ['rye'], fields: { heat: 21, kind: 'sit', essay: 'Ancient essay '.repeat(9) } });
  post('b', 20, 'Recent');
  post('c', 40, 'Elsewhere', { source: 'other' });
  expect(await expire({ main: 30 * DAY, other: undefined })).toEqual([null, 'Recent', 'Elsewhere']);
  expect(posts().find(({ id }) => id === 'a')).toMatchObject({ author: 'ann', topic: 'Title', lang: 'en', tags: ['rye'], url: 'https://a.example/a' });
  expect(posts().find(({ id }) => id === 'a').fields).toEqual({ heat: 21, kind: 'sit' });
  expect([pages(), changes()]).toMatchObject([['b', 'c'], [{ kind: 'edited', before: null, after: null }]]);
  expect(await warehouse.totals({ span: ALL_TIME, source: 'main' })).toEqual({ posts: 2, authors: 1, topics: 1 });
  expect((await warehouse.sources()).map(({ expiredBefore }) => expiredBefore)).toEqual([NOW - 30 * DAY, undefined]);
  expect(onDisk(file, 'Ancient')).toBe(false);
  await expire({ main: 30 * DAY }, 2);
  expect((await warehouse.sources())[0].expiredBefore).toBe(NOW - 28 * DAY);
});

test('words that a reader keeps in the log are purged at a later turn', async () => {
  const { post, db, file } = keeping();
  post('a', 40, 'Ancient words');
  const reader = openDatabase(file);
  onTestFinished(() => reader.close());
  const rows = reader.iterate('SELECT text FROM posts');
  rows.next();
  let now = NOW;
  const stage = new ExpiryStage(db, new Map([['main', 30 * DAY]]), () => now);
  while (stage.isBehind()) await stage.step();
  expect(onDisk(file, 'Ancient')).toBe(true);
  rows.return();
  now += 5000;
  while (stage.isBehind()) await stage.step();
  expect(onDisk(file, 'Ancient')).toBe(false);
});

test('the words of the search index are purged too', async () => {
  const stored = keeping();
  stored.post('a', 40, 'Pumpernickel');
  await searchable(stored).analyse();
  const { analyse, bytes } = searchable(stored, { keeps: { main: DAY } });
  expect(bytes()).toContain('pumpernickel');
  await analyse();
  expect(bytes().includes('pumpernickel')).toBe(false);
});

test('so does that of a post which grows old, arrives late or is read again', async () => {
  const { post, expire, pages } = keeping();
  const keeps = { main: 30 * DAY };
  post('a', 40, 'Old');
  post('b', 29, 'Ageing');
  expect(await expire(keeps)).toEqual([null, 'Ageing']);
  post('a', 40, 'Old');
  post('c', 100, 'Late');
  expect(await expire(keeps)).toEqual([null, 'Ageing', null]);
  expect([await expire(keeps, 2), pages()]).toEqual([[null, null, null], []]);
});

test('a longer keep lets text that is read again stay', async () => {
  const { post, expire } = keeping();
  post('a', 40, 'Old');
  await expire({ main: 30 * DAY });
  post('a', 40, 'Old');
  expect(await expire({ main: 60 * DAY })).toEqual(['Old']);
  expect(await expire({ main: undefined }, 1000)).toEqual(['Old']);
});

test("a stream keeps seven days unless it is told otherwise, and a source's rule outlives its place in the config", async () => {
  const { post, expire } = keeping('jsonl');
  post('a', 8, 'Usual');
  post('b', 6, 'Usual');
  post('c', 8, 'For ever', { source: 'kept' });
  expect(await expire({ main: undefined, kept: Infinity })).toEqual([null, 'Usual', 'For ever']);
  expect(await expire({}, 2)).toEqual([null, null, 'For ever']);
});

test('an old rejected line loses its text, and still counts', async () => {
  const { post, expire, db } = keeping('jsonl');
  post('a', 0, 'New');
  for (const days of [8, 6]) keepRejected(db, 1, { origin: 'tcp', reason: 'not valid JSON', detail: 'oops', raw: 'oops' }, NOW - days * DAY);
  await expire({ main: undefined });
  expect([...rejectedRows(db)].map(({ raw, detail }) => [raw, detail])).toEqual([['', null], ['oops', 'oops']]);
});

test('more posts than one step takes, many at one instant, all expire', async () => {
  const { post, expire, db } = keeping();
  post('a', 40, 'Old');
  db.run("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 25000) INSERT INTO posts (source_id, key, time, text) SELECT 1, i, i / 7000, 'Old' FROM n");
  expect(new Set(await expire({ main: 30 * DAY }))).toEqual(new Set([null]));
});

test('the room that text took is free for other rows, and scores stay with their posts', async () => {
  const { post, expire, db } = keeping();
  post('a', 40, 'Old');
  for (const days of [0, 1]) {
    db.run("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000) INSERT INTO posts (source_id, key, time, text) SELECT 1, i + ? * 5000, i, printf('%.200c', 'x') FROM n", days);
    db.run("INSERT OR IGNORE INTO scores SELECT id, 'en', 0.5 FROM posts");
    await expire({ main: 30 * DAY }, days);
    expect(db.one('PRAGMA freelist_count').freelist_count * 4096).toBeGreaterThan(0.8 * 2000 * 200);
  }
  expect(db.one('SELECT count(*) AS count FROM posts JOIN scores ON post_id = id').count).toBe(4001);
});

test("a Mastodon thread's title gives way to its author", async () => {
  const { post, expire, topics } = keeping('mastodon');
  post('1', 8, 'Title', { opening: true });
  await expire({ main: undefined });
  expect(topics()).toMatchObject([{ topic: '@ann' }]);
});
