import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeBatch } from '../../src/warehouse/batch.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { importSource } from '../../src/warehouse/import-source.ts';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { readCsv, readJsonLines } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';

const FILE = 'time,author,topic,forum\n2022-05-25 04:25,ann,T,F\n2022-05-26 10:00,ann,T,F\nsoon,bob,T,F\n2022-06-01 10:00,cyd,U,G\n';

function installed(config) {
  const boucle = install(config);
  const load = (content, ...args) => (writeFileSync(join(boucle.folder, 'posts.txt'), content), boucle.run('import', 'posts.txt', ...args));
  const exported = async (format) => (await boucle.run('export', 'posts', '--deleted', '--format', format)).stdout;
  return { ...boucle, load, exported, posts: async () => readJsonLines(await exported('jsonl')) };
}

/** A warehouse with what a crawl can store and a plain file cannot say. */
function crawled(...names) {
  const boucle = installed({});
  const db = openDatabase(join(boucle.folder, 'data/boucle.db'));
  const post = { author: '@ann', topicId: '1' };
  const batch = {
    forums: [{ id: '1', name: '=F' }],
    topics: [{ id: '1', title: '-T', forumId: '1', tags: ['t'] }],
    posts: [
      { id: 'document', topicId: '1', tags: ['a, b', 'c|d'] },
      { ...post, id: '1.0', time: 1000, text: ' + e\u0301\r\n"x" ', lang: 'fr', url: 'https://example.org/1', editedAt: 5000, fields: { z: [1], a: null, id: '007' } },
      { ...post, id: 'null', time: 2000, text: '' },
      { id: '3', time: 3000, author: 'bob', forumId: '1', text: 'gone' },
    ],
    deletedPosts: ['3'],
  };
  for (const name of names) db.transaction(() => writeBatch(db, importSource(db, name).id, batch, { now: 9000 }));
  db.close();
  return boucle;
}

test('with no config, a file is loaded round its bad row, and reports find it', async () => {
  const { load, run, posts } = installed();
  const { code, stdout, stderr } = await load(FILE, '--source', 'old', '--timezone', 'Europe/Paris');
  expect([code, stdout]).toEqual([0, 'old: 3 new posts, 1 rejected\n']);
  expect(stderr).toMatch(/warning: line 4: unreadable time \("soon"\)\nwarning: 1 row could not be loaded/);
  expect((await posts())[0].time).toBe('2022-05-25T02:25:00.000Z');
  expect(readCsv((await run('ask', 'top-users period:all', '--csv')).stdout).map((row) => row.slice(0, 2))).toEqual([['user', 'posts'], ['ann', '2'], ['cyd', '1']]);
  expect(readJsonLines((await run('rejected-rows', '--source', 'OLD')).stdout)).toMatchObject([{ source: 'old', line: 4, raw: 'soon,bob,T,F' }]);
});

test('with no config, a forum that was followed does not hide an import', async () => {
  const { load, run } = installed();
  await run('scrape', (await startFakeDiscourse(hourlyPosts(3))).url);
  await load(FILE, '--source', 'old');
  expect((await run('ask', 'top-users period:all')).stdout).toContain('wrote 6 posts');
});

test.each([
  [1, 'time,author\n01/02/2022,ann\n', ['--source', 'a'], 'ambiguous'],
  [1, 'time,author\n', ['--source', 'a'], 'no rows'],
  [2, FILE, [], '--source'],
  [2, FILE, ['--source', 'a', '--timezone', 'Paris'], 'not a time zone'],
  [2, FILE, ['--source', 'a', '--map', 'text=Body'], 'no such column'],
])('exit %i makes no warehouse: %#', async (expected, content, args, message) => {
  const { load, folder } = installed();
  const { code, stderr } = await load(content, ...args);
  expect([code, stderr, existsSync(join(folder, 'data'))]).toEqual([expected, expect.stringContaining(message), false]);
});

test('standard input is read like a file', () => {
  const args = [join(process.cwd(), 'bin/boucle.js'), 'import', '-', '--source', 'piped'];
  expect(spawnSync(process.execPath, args, { cwd: install().folder, input: FILE, encoding: 'utf8' }).stdout).toBe('piped: 3 new posts, 1 rejected\n');
});

test.each(['jsonl', 'csv'])('an export in %s gives the same posts', async (format) => {
  const [from, to] = [crawled('a'), installed({})];
  const content = await from.exported(format);
  expect((await to.load(content, '--source', 'a')).stdout).toBe('a: 4 new posts\n');
  // CSV writes an empty text and none alike.
  expect(await to.posts()).toEqual((await from.posts()).map((post) => (format === 'csv' ? { ...post, text: post.text || null } : post)));
});

test('an export of two sources with the same ids merges nothing', async () => {
  const content = await crawled('a', 'b').exported('jsonl');
  const { load } = installed({});
  expect(await load(content, '--source', 'both')).toMatchObject({ stdout: 'both: 8 new posts\n', stderr: expect.stringContaining('several sources (a, b)') });
  expect((await load(content, '--source', 'one', '--only', 'b')).stdout).toBe('one: 4 new posts\n');
});

test('a file can go into the source that a running bot crawls', async () => {
  const site = await startFakeDiscourse(hourlyPosts(3));
  const { load, launch, run } = installed({ console: { port: 0 }, sources: { live: sourceAt(site, { every: '0.2s' }) } });
  const bot = launch(['start']);
  await bot.consoleUrl();
  expect((await load(FILE, '--source', 'Live')).stdout).toBe('live: 3 new posts, 1 rejected\n');
  await bot.kill();
  expect((await run('scrape')).code).toBe(0);
  expect((await run('ask', 'status')).stdout).toContain('1 source with 6 posts. No collection is failing.');
});
