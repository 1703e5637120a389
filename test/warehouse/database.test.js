import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/warehouse/database.ts';
import { tryLock } from '../../src/warehouse/lock.ts';
import { MIGRATIONS } from '../../src/warehouse/migrations.ts';
import { tempFolder } from '../support/helpers.js';

function withSqlite(file, sql) {
  const db = new Database(file);
  db.exec(sql);
  db.close();
}

test.each([
  ['a newer format', (file) => (openDatabase(file).close(), withSqlite(file, 'PRAGMA user_version = 999')), 'written by a newer Boucle'],
  ["another program's database", (file) => withSqlite(file, 'CREATE TABLE theirs (a)'), 'another program'],
  ['something else', (file) => writeFileSync(file, 'time,author\n'.repeat(100)), 'not a database'],
])('a file of %s is refused untouched', (_, make, message) => {
  const file = join(tempFolder(), 'boucle.db');
  make(file);
  const before = readFileSync(file);
  expect(() => openDatabase(file)).toThrow(message);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test("a released migration is never edited, since users' files have already run it", () => {
  const released = ['42b5dd9ebcb73d3f'];
  expect(MIGRATIONS.slice(0, released.length).map((sql) => createHash('sha256').update(sql).digest('hex').slice(0, 16))).toEqual(released);
});

test('a lock has one holder at a time', () => {
  const file = join(tempFolder(), 'boucle.db');
  const unlock = tryLock(file, 'bot');
  expect(tryLock(file, 'bot')).toBeUndefined();
  unlock();
  const again = tryLock(file, 'bot');
  expect(again).toBeTypeOf('function');
  again();
});
