import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sourceFrom } from '../../src/cli/config.ts';
import { reparseSource } from '../../src/collect/reparse.ts';
import { Forgotten } from '../../src/warehouse/forgotten.ts';
import { keepRejected, rejectedRows } from '../../src/warehouse/rejected.ts';
import { unscoredPosts, writeScores } from '../../src/warehouse/scores.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { startFakeDiscourse } from '../support/fake-discourse.js';
import { fakeMastodon, status } from '../support/fake-mastodon.js';
import { readCsv, recordingLog } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { searchable } from '../support/searchable.js';
import { streaming } from '../support/streaming.js';
import { collecting } from '../support/warehouse.js';

const at = (id) => Date.parse('2024-03-01') + id * 3_600_000;
const said = (id, by, topic, text) => ({ id, at: at(id), by, topic, cooked: `<p>${text}</p>` });
const by = (author, id, text = 'Words') => ({ id: String(id), time: at(id), author, text });
const pageBodies = ({ db }) => db.all('SELECT gzipped FROM pages').map(({ gzipped }) => gunzipSync(gzipped).toString()).join('\n');
const authors = (stored) => stored.posts({ deleted: true }).map(({ author }) => author);

/** Zelda opened topic 1, whose title says so little that her first post is copied, and is alone in topic 2. */
async function forum() {
  const posts = [said(1, 'zelda', 1, 'My quokka starter smells of xylophone'), said(2, 'bob', 1, 'Feed it'), said(3, 'zelda', 2, 'Another quokka'), said(4, 'bob', 3, 'Rye is best')];
  const site = await startFakeDiscourse(posts, { topics: { 1: { title: 'Help' }, 2: { title: 'Marzipan diary' } } });
  const stored = searchable(collecting(site));
  await stored.collect();
  posts[0].cooked = '<p>My quokka starter smells of kumquat</p>';
  await stored.collect({ full: true });
  keepRejected(stored.db, 1, { origin: 'file', line: 1, reason: 'no time', raw: ',Zelda,quokka' }, 0);
  keepRejected(stored.db, 1, { origin: 'file', line: 2, reason: 'no time', raw: ',bob,hello' }, 0);
  await stored.analyse();
  return { ...stored, site, reparse: () => reparseSource(sourceFrom('forum', sourceAt(site), 'UTC'), stored.db, recordingLog(), { dryRun: false }) };
}
const TRACES = /zelda|quokka|xylophone|kumquat|marzipan/g;

test('nothing of a member is left in the bytes of the file, and the counts are corrected', async () => {
  const stored = await forum();
  expect(new Set(stored.bytes().match(TRACES)).size).toBe(5);
  expect(stored.db.one("SELECT lead FROM groupings WHERE wording = 'Help'").lead).toContain('quokka');
  expect(await stored.csv('forget zelda')).toEqual([['posts', 'versions', 'pages', 'rejected_rows'], ['2', '1', '1', '1']]);
  expect(stored.bytes().match(TRACES)).toBeNull();
  expect(pageBodies(stored)).not.toMatch(TRACES);
  expect(await stored.csv('top-users all')).toEqual([['user', 'posts'], ['bob', '2']]);
  expect(stored.topics().map(({ topic, author, posts }) => [topic, author, posts])).toEqual([['Help', null, 1], ['Topic 3', 'bob', 1]]);
  expect([...rejectedRows(stored.db)].map(({ raw }) => raw)).toEqual([',bob,hello']);
  expect([await stored.snippets('quokka'), await stored.snippets('rye')]).toEqual([[], ['Rye is best']]);
  expect(stored.db.all('PRAGMA foreign_key_check')).toEqual([]);
});

test('later crawls and reparse bring nothing back, even under a new name, and still collect others', async () => {
  const stored = await forum();
  await stored.ask('forget zelda');
  stored.site.posts[2].by = 'anon123';
  stored.site.posts.push(said(5, 'Zelda', 4, 'A third quokka'), said(6, 'cyd', 1, 'Thanks'));
  expect(await stored.collect({ full: true })).toMatchObject({ outcome: 'ok', added: 1 });
  stored.reparse();
  await stored.analyse();
  expect(authors(stored)).toEqual(['bob', 'bob', 'cyd']);
  expect(stored.topics().map(({ topic }) => topic)).toEqual(['Help', 'Topic 3']);
  expect(stored.bytes() + pageBodies(stored)).not.toMatch(TRACES);
});

test('reparse does not undo an edit whose page went with someone else', async () => {
  const site = await startFakeDiscourse([said(1, 'bob', 1, 'First draft')]);
  const stored = searchable(collecting(site));
  await stored.collect();
  stored.db.run("UPDATE pages SET url = url || '?older'");
  site.posts.splice(0, 1, said(1, 'bob', 1, 'Second draft'), said(2, 'zelda', 1, 'Hello'));
  await stored.collect({ full: true });
  await stored.ask('forget zelda');
  expect(reparseSource(sourceFrom('forum', sourceAt(site), 'UTC'), stored.db, recordingLog(), { dryRun: false }).pages).toBe(1);
  expect(stored.posts().map(({ text }) => text)).toEqual(['Second draft']);
});

test('the id of an erased post is never used again, so the next post is analysed', async () => {
  const { write, ask, snippets, analyse, db } = searchable();
  write({ posts: [by('bob', 1), by('zelda', 2), by('zelda', 3)] });
  await analyse();
  await ask('forget zelda');
  write({ posts: [by('bob', 4, 'Fresh'), by('bob', 5)] });
  expect(db.all('SELECT id FROM posts ORDER BY id').map(({ id }) => id)).toEqual([1, 4, 5]);
  expect(await snippets('fresh')).toEqual(['Fresh']);
});

test('a post that is erased while it is being scored gets no score', async () => {
  const { write, ask, db } = searchable();
  write({ posts: [by('zelda', 1)] });
  const pending = unscoredPosts(db, 0, { posts: 10, characters: 1000 });
  await ask('forget zelda');
  writeScores(db, pending, [{ id: 1, lang: 'en', probPos: 0.5 }], -1);
  expect(db.all('SELECT * FROM scores')).toEqual([]);
});

test.each([300, 2500])('the index keeps not even the start of a word, with %i posts erased', async (count) => {
  const stored = searchable();
  const words = (id, stem) => Array.from({ length: 8 }, (_, index) => `w${id}x${index}${stem}`).join(' ');
  stored.write({ posts: Array.from({ length: count }, (_, id) => [by('zelda', id * 2, words(id, 'aaqq')), by('bob', id * 2 + 1, words(id, 'aaqz') + ' ' + words(id, 'aaqa'))]).flat() });
  await stored.snippets('anything');
  expect(stored.db.all("SELECT 1 FROM search_idx WHERE CAST(term AS TEXT) LIKE '%aaqq'").length).toBeGreaterThan(0);
  await stored.ask('forget zelda');
  expect(stored.bytes().includes('aaqq')).toBe(false);
  expect(await stored.snippets('w7x0aaqz')).toHaveLength(1);
  stored.db.run("INSERT INTO search (search) VALUES ('integrity-check')");
});

test('a name is never guessed, and only an admin may ask', async () => {
  const stored = searchable();
  stored.write({ posts: [by('José', 1), by('Ann', 2), by('ANN', 3), by('Mary Jo', 4)] });
  for (const name of ['Jose', 'Jos', 'ann', 'Mary', '*', '%']) expect((await stored.ask(`forget ${name}`)).outcome).toBe('usage');
  expect((await stored.ask('forget José', {}, false)).outcome).toBe('refused');
  expect(authors(stored)).toHaveLength(4);
  for (const name of ['Ann', 'Ann', '@mary jo']) expect((await stored.ask(`forget ${name}`)).outcome).toBe('ok');
  stored.write({ posts: [by('Ann', 5), by('ANN', 6)] });
  expect(authors(stored)).toEqual(['José', 'ANN', 'ANN']);
});

test('a name that two sources have needs a source', async () => {
  const stored = searchable();
  for (const source of ['one', 'two']) stored.write({ posts: [by('ann', 1), by('bob', 2)] }, source);
  expect((await stored.ask('forget ann')).sentence).toContain('source:all');
  await stored.ask('forget ann source:one');
  await stored.ask('forget bob source:all');
  for (const source of ['one', 'two']) stored.write({ posts: [by('ann', 3), by('bob', 4)] }, source);
  expect(stored.posts().map(({ source, author }) => `${source} ${author}`)).toEqual(['two ann', 'two ann']);
});

test('a name is found in a raw body however it is escaped, and such a row is only counted', async () => {
  const { write, ask, db } = searchable();
  write({ posts: [by('Zoé Li', 1), by('admin', 2)] });
  for (const name of ['Zoé Li', 'admin']) await ask(`forget ${name}`);
  const forgotten = new Forgotten(db, 1);
  const naming = ['{"by":"Zo\\u00e9 Li"}', 'Zo&eacute;&nbsp;Li', 'Zo&#233; Li', '/u/Zo%C3%A9_Li', '"a\\nZoé Li"', Buffer.from('<b>Zoé Li</b>', 'latin1')];
  expect([...naming, 'Zoé Lise', '{"admin":false}'].filter((body) => forgotten.isNamedIn(body))).toEqual(naming);
  keepRejected(db, 1, { origin: 'tcp', reason: 'not valid JSON', raw: '{"author":"Zoé Li' }, 0);
  new SourceStore(db, { name: 'forum' }).keepFailed('task', { url: 'https://forum.example', fetchedAt: 0, contentType: null, bytes: naming[5] }, 'unreadable');
  expect([[...rejectedRows(db)].map(({ raw }) => raw), db.all('SELECT id FROM pages')]).toEqual([[''], []]);
});

test('a stream drops them too, and a thread loses the title that was their status', async () => {
  const zelda = { account: { acct: 'zelda' }, url: 'https://social.example/@zelda/1' };
  const first = status(1, 'My quokka', zelda);
  const server = await fakeMastodon({ statuses: [first, status(2, 'Nice', { in_reply_to_id: first.id })] });
  const stored = searchable(streaming({ type: 'mastodon', url: server.url }), { keeps: { live: Infinity } });
  const stop = stored.start();
  await stored.has(2);
  await stop();
  await stored.analyse();
  await stored.ask('forget zelda');
  server.post(status(3, 'More quokka', zelda), status(4, 'Hello'));
  stored.start();
  await stored.has(2);
  expect(await stored.snippets('hello')).toEqual(['Hello']);
  expect(authors(stored)).toEqual(['ann', 'ann']);
  expect(stored.bytes()).not.toMatch(TRACES);
});

test('from the terminal, and then out of any import', async () => {
  const { run, folder } = install({});
  writeFileSync(join(folder, 'posts.csv'), 'time,author,text\n2024-01-01,bob,Hello\n2024-01-02,zelda,Quokka\n');
  await run('import', 'posts.csv', '--source', 'one');
  expect(await run('ask', 'forget zelda')).toMatchObject({ code: 0, stdout: expect.stringContaining('1 post,') });
  expect((await run('import', 'posts.csv', '--source', 'two')).stdout).toBe('two: 1 new post, 1 by forgotten members\n');
  expect(readCsv((await run('ask', 'top-users all', '--csv')).stdout).map(([user]) => user)).toEqual(['user', 'bob', 'bob']);
});
