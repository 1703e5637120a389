import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';

/**
 * Takes a named lock beside a warehouse and gives the function that frees it, or undefined where it is taken.
 * It is SQLite's own file lock, which the system frees when a process dies: none is ever stale.
 */
export function tryLock(warehouseFile: string, name: string): (() => void) | undefined {
  const folder = `${warehouseFile}.locks`;
  mkdirSync(folder, { recursive: true });
  const file = new Database(join(folder, encodeURIComponent(name)), { timeout: 0 });
  try {
    file.pragma('journal_mode = MEMORY');
    file.exec('BEGIN EXCLUSIVE');
    return () => void file.close();
  } catch (error) {
    file.close();
    if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
}
