import { copyFileSync, linkSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { backUp } from '../../src/warehouse/backup.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { tempFolder } from '../support/helpers.js';
import { following, spoilTable, valueIn } from '../support/operating.js';
import { install } from '../support/program.js';

function warehouse() {
  const folder = tempFolder();
  const at = (name) => join(folder, name);
  openDatabase(at('boucle.db')).close();
  return { folder, at, file: at('boucle.db') };
}

test('a backup of a running bot restores its posts', async () => {
  const { program, file } = await following({ source: { every: '100ms' } });
  const bot = program.launch(['start']);
  await bot.logged(/100 new posts/);
  expect(await program.run('backup', 'copies/monday.db')).toMatchObject({ code: 0, stdout: expect.stringContaining('100 posts') });
  expect(readdirSync(join(program.folder, 'copies'))).toEqual(['monday.db']);
  await bot.kill();
  const { stdout: before } = await program.run('export', 'posts');

  for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
  copyFileSync(join(program.folder, 'copies/monday.db'), file);
  expect((await program.run('export', 'posts')).stdout).toBe(before);
  expect(before).toContain('Post 100');
});

test('it ends though another connection writes between all its steps, and holds one moment', async () => {
  const { at, file } = warehouse();
  const writer = new Database(file);
  writer.exec('CREATE TABLE filler (bytes); INSERT INTO filler VALUES (zeroblob(20000000))');
  let writes = 0;
  const write = () => writer.open && (writer.exec(`INSERT INTO filler VALUES (${++writes})`), setImmediate(write));
  onTestFinished(() => void writer.close());
  setImmediate(write);
  await backUp(file, at('copy.db'));
  expect(writes).toBeGreaterThan(2);
  expect(valueIn(at('copy.db'), 'SELECT count(*) FROM filler')).toBe(1);
});

test('it replaces an earlier backup, and nothing else', async () => {
  const { at, file } = warehouse();
  symlinkSync(file, at('link.db'));
  linkSync(file, at('hard.db'));
  writeFileSync(at('notes.txt'), 'mine');
  openDatabase(at('other.db')).close();
  for (const name of ['boucle.db', 'link.db', 'hard.db', 'boucle.db-wal', 'boucle.db.locks/bot']) await expect(backUp(file, at(name))).rejects.toThrow('the warehouse itself');
  for (const name of ['notes.txt', 'other.db']) await expect(backUp(file, at(name))).rejects.toThrow('left alone');
  await expect(backUp(file, dirname(file))).rejects.toThrow('not a file');
  expect(readFileSync(at('notes.txt'), 'utf8')).toBe('mine');

  await backUp(file, at('copy.db'));
  const db = openDatabase(file);
  db.run("INSERT INTO sources (name) VALUES ('later')");
  db.close();
  await backUp(file, at('copy.db'));
  expect(valueIn(at('copy.db'), 'SELECT name FROM sources')).toBe('later');
});

test('a backup that is stopped, or finds damage, leaves the earlier one and no part of its own', async () => {
  const { folder, at, file } = warehouse();
  await backUp(file, at('copy.db'));
  const earlier = readFileSync(at('copy.db'));
  await expect(backUp(file, at('copy.db'), AbortSignal.abort(new Error('stopped')))).rejects.toThrow('stopped');
  spoilTable(file, 'topics');
  await expect(backUp(file, at('copy.db'))).rejects.toThrow(/is damaged.*copy\.db is unchanged/);
  expect(readFileSync(at('copy.db')).equals(earlier)).toBe(true);
  expect(readdirSync(folder).filter((name) => name.startsWith('copy'))).toEqual(['copy.db']);
});

test.skipIf(process.platform === 'win32')('a backup with no room says so and leaves nothing', async () => {
  const { program, file } = await following();
  openDatabase(file).close();
  const ended = await program.launch(['backup', 'copy.db'], {}, ['sh', '-c', 'ulimit -f 100 && exec "$@"', 'sh']).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining('has no room for the copy') });
  expect(readdirSync(program.folder).sort()).toEqual(['boucle.yaml', 'data']);
});

test('where only the demo has run, that is what is saved', async () => {
  const program = install();
  expect(await program.run('backup', 'copy.db')).toMatchObject({ code: 1, stderr: expect.stringContaining('nothing to back up') });
  openDatabase(join(program.folder, 'data/demo.db')).close();
  expect(await program.run('backup', 'copy.db')).toMatchObject({ code: 0, stdout: expect.stringContaining('0 posts') });
});
