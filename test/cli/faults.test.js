// The built program, while things break around it.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, linkSync, readFileSync, renameSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/warehouse/database.ts';
import { hourlyPosts } from '../support/fake-discourse.js';
import { readCsv, until } from '../support/helpers.js';
import { consoleOf, following, overwrite, spoilTable, valueIn, writePosts } from '../support/operating.js';

const CRASHING = { NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('../support/crash.cjs', import.meta.url)))}` };
const POSTS = 'SELECT count(*) FROM posts';
const complaints = ({ stderr }) => stderr.match(/(error|warning): .*/g) ?? [];

test('each thread that dies mid-work is started again, and its work is done whole', async () => {
  const { program, file } = await following({ language: 'fr', source: { every: '1d' } });
  function crash(thread, pattern) {
    writeFileSync(join(program.folder, 'order'), pattern);
    renameSync(join(program.folder, 'order'), join(program.folder, `crash-${thread}`));
  }
  crash('collecting', 'INTO posts\\b');
  crash('analysing', '^\\s*(INSERT|UPDATE)');
  const bot = program.launch(['start'], CRASHING);
  const page = await consoleOf(bot);
  await bot.logged(/100 new posts/);
  await bot.logged(/The analysing thread stopped: it ended with code 70\. It is started again/);
  expect(bot.stderr).toContain('The collecting thread stopped');

  crash('answering', 'FROM posts');
  expect(await page.ask('top-users period:all')).toMatchObject({ outcome: 'failed', sentence: expect.stringContaining('Réessayez dans un instant') });
  const found = await page.ask('search post period:all');
  expect(found).toMatchObject({ outcome: 'ok', sentence: expect.stringContaining('100') });
  expect((await page.metrics()).match(/^boucle_thread_crashes_total.* 1$/gm)).toHaveLength(3);
  expect((await bot.kill()).code).toBe(0);
  expect([valueIn(file, POSTS), valueIn(file, 'PRAGMA integrity_check')]).toEqual([100, 'ok']);
});

// A limit on the size of the bot's files stands in for the disk, and is changed while it runs.
test.skipIf(spawnSync('prlimit', ['--version']).error)('a full disk is told once, reports are answered, and collection and delivery go on when there is room', async () => {
  const { forum, program, file } = await following({ source: { every: '1s' } });
  const bot = program.launch(['start']);
  const page = await consoleOf(bot);
  await bot.logged(/100 new posts/);
  await page.ask('search post period:all');
  await page.ask('subscribe status cron:"* * * * * *"');
  const limit = (bytes) => execFileSync('prlimit', ['--pid', String(bot.pid), `--fsize=${bytes}:`]);

  limit(1000);
  await bot.logged(/disk is full/);
  forum.posts.push(...hourlyPosts(20, { firstId: 101, last: Date.parse('2024-04-01') }));
  const report = await page.ask('top-users period:all');
  expect(report).toMatchObject({ outcome: 'ok', notes: expect.arrayContaining([expect.stringContaining('must free some space')]) });
  expect(await page.ask('subscribe top-users cron:"0 9 * * *"')).toMatchObject({ outcome: 'failed', sentence: expect.stringContaining('must free some space') });
  expect(await page.health()).toMatchObject({ code: 503, problems: [expect.stringContaining('disk is full')] });
  // The figures are read afresh only after some seconds, in which every job fails again.
  await page.metrics();
  await until(async () => Number(/^boucle_snapshot_age_seconds (.*)/m.exec(await page.metrics())?.[1]) > 4);
  expect(bot.stderr).not.toContain('room again');
  expect(complaints(bot).filter((line) => !line.includes('EFBIG'))).toEqual([expect.stringMatching(/boucle\.db: The warehouse's disk is full.*go on by themselves/)]);

  limit('unlimited');
  await bot.logged(/room again[^]*Subscription 1 has reached/);
  await bot.logged(/ 20 new posts/);
  expect(await page.health()).toEqual({ code: 200, status: 'ok', problems: [] });
  await bot.kill();
  expect([valueIn(file, POSTS), valueIn(file, 'PRAGMA integrity_check')]).toEqual([120, 'ok']);
});

test('a damaged warehouse is refused untouched at the start, with the way out', async () => {
  const { program, file } = await following();
  await program.run('scrape');
  const whole = readFileSync(file);
  for (const damage of [() => overwrite(file, 0, 100), () => spoilTable(file, 'posts'), () => truncateSync(file, whole.length / 2)]) {
    writeFileSync(file, whole);
    damage();
    const damaged = readFileSync(file);
    expect(await program.run('start')).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: Cannot open the warehouse .*boucle\.db: .*is damaged: .*restore a backup.*\n$/) });
    expect(readFileSync(file).equals(damaged)).toBe(true);
  }
});

test.each([
  ['spoilt pages', (file) => spoilTable(file, 'posts')],
  ['a cut', (file) => truncateSync(file, 8192)],
])('%s, met while the bot runs, is told once and ends all writing', async (_, damage) => {
  const { forum, program, file } = await following({ language: 'pt', source: { every: '1s' } });
  await program.run('scrape');
  const bot = program.launch(['start']);
  const page = await consoleOf(bot);
  damage(file);
  await until(async () => (await page.ask('top-users period:all')).sentence.includes('restaurar um backup'));
  await bot.logged(/is damaged/);
  const stored = () => [file, `${file}-wal`].map((path) => readFileSync(path).toString('base64'));
  const before = stored();
  forum.posts.push(...hourlyPosts(1, { firstId: 101 }));
  expect((await page.ask('rescrape bakers')).outcome).toBe('failed');
  expect(await page.health()).toMatchObject({ code: 503, status: 'failing' });
  expect(complaints(bot)).toEqual([expect.stringContaining('Nothing more is written')]);
  expect(stored()).toEqual(before);
  expect((await bot.kill()).code).toBe(0);
});

test('a second bot is refused by any path to the warehouse, while ask, export and import work', async () => {
  const { program, file } = await following();
  const bot = program.launch(['start']);
  await bot.logged(/100 new posts/);
  const at = (name) => join(program.folder, name);
  symlinkSync(file, at('link.db'));
  symlinkSync(at('data'), at('folder'));
  linkSync(file, at('hard.db'));
  for (const warehouse of ['data/boucle.db', 'link.db', 'folder/boucle.db', 'hard.db']) {
    writeFileSync(at('other.yaml'), `warehouse: ${warehouse}\nconsole: false\n`);
    expect(await program.run('start', '--config', 'other.yaml')).toMatchObject({ code: 1, stderr: expect.stringMatching(/[Aa]nother Boucle (is already|may be) running/) });
  }
  expect(existsSync(at('hard.db-wal'))).toBe(false);

  expect((await program.run('import', writePosts(program, 40), '--source', 'old')).code).toBe(0);
  expect(readCsv((await program.run('ask', 'top-users period:all source:old', '--csv')).stdout)[1].slice(0, 2)).toEqual(['dee', '40']);
  expect(readCsv((await program.run('export', 'posts')).stdout)).toHaveLength(1 + 140);
  expect((await program.run('export', 'posts', '--out', 'link.db')).code).toBe(2);
  expect((await (await consoleOf(bot)).ask('top-users period:all')).sections[0].rows[0].label).toContain('dee');
  expect(complaints(bot)).toEqual([]);
});

test.skipIf(process.platform === 'win32')('a start on a full disk names the cause, and changes nothing', async () => {
  const { program, file } = await following();
  openDatabase(file).close();
  const before = readFileSync(file);
  const ended = await program.launch(['start'], {}, ['sh', '-c', 'ulimit -f 0 && exec "$@"', 'sh']).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining('free some space') });
  expect(readFileSync(file).equals(before)).toBe(true);
});
