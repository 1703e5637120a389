import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/warehouse/database.ts';
import { FaultFlag, guarded, hasRoom } from '../../src/warehouse/guard.ts';
import { tryLock } from '../../src/warehouse/lock.ts';
import { tempFolder } from '../support/helpers.js';

test('a damaged lock file is mended, and still has one holder', () => {
  const file = join(tempFolder(), 'boucle.db');
  tryLock(file, 'bot')();
  writeFileSync(`${file}.locks/bot`, 'not a database\n'.repeat(100));
  const unlock = tryLock(file, 'bot');
  expect(tryLock(file, 'bot')).toBeUndefined();
  unlock();
});

test('a lock that cannot be made says what to do', () => {
  const file = join(tempFolder(), 'boucle.db');
  writeFileSync(`${file}.locks`, '');
  expect(() => tryLock(file, 'bot')).toThrow(/Cannot take the lock.*can be deleted while Boucle is stopped/);
});

test.each([
  ['emptied', () => Buffer.alloc(0)],
  ['overwritten', (bytes) => bytes.fill(0x5a, 0, 100)],
])('the journal that a killed bot left is kept beside a file that was %s', (_, damage) => {
  const [live, file] = [join(tempFolder(), 'boucle.db'), join(tempFolder(), 'boucle.db')];
  openDatabase(live).close();
  const db = openDatabase(live);
  db.run("INSERT INTO sources (name) VALUES ('only in the journal')");
  writeFileSync(file, damage(readFileSync(live)));
  copyFileSync(`${live}-wal`, `${file}-wal`);
  db.close();
  const contents = () => [file, `${file}-wal`].map((path) => readFileSync(path, 'base64'));
  const before = contents();
  expect(() => openDatabase(file)).toThrow('restore a backup');
  expect(contents()).toEqual(before);
});

test("SQLite's own disk-full error raises the flag, and the test for room leaves nothing behind", () => {
  const flag = new FaultFlag();
  const db = guarded(openDatabase(join(tempFolder(), 'boucle.db')), flag);
  const state = () => [db.all('SELECT name FROM sqlite_schema'), db.get('PRAGMA page_count'), db.get('PRAGMA cache_size')];
  const before = state();
  db.get('PRAGMA max_page_count = 1');
  expect(() => db.run('INSERT INTO sources (name) VALUES (?)', 'x'.repeat(100_000))).toThrow('disk is full');
  expect([flag.fault, hasRoom(db)]).toEqual(['full', false]);
  db.get('PRAGMA max_page_count = 1000000');
  expect([hasRoom(db), hasRoom(db), state()]).toEqual([true, true, before]);
  db.close();
});
