import { existsSync, mkdirSync, statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { storageFaultOf } from '../model/errors.js';
import { realPath } from './files.js';

/** Beside the file itself, so that every path and symbolic link to it meets the same locks. */
const lockFile = (warehouseFile: string, name: string): string => join(`${realPath(warehouseFile)}.locks`, encodeURIComponent(name));

function take(path: string): (() => void) | undefined {
  const file = new Database(path, { timeout: 0 });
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

function takeOrMend(path: string): (() => void) | undefined {
  try {
    return take(path);
  } catch (error) {
    if (storageFaultOf(error) !== 'damaged') throw error;
    // It could be read, so nobody holds it. It is emptied, not replaced: two processes must not end up with a file each.
    truncateSync(path);
    return take(path);
  }
}

/**
 * Takes a named lock beside a warehouse and gives the function that frees it, or undefined where it is taken.
 * It is SQLite's own file lock, which the system frees when a process dies: none is ever stale.
 */
export function tryLock(warehouseFile: string, name: string): (() => void) | undefined {
  const path = lockFile(warehouseFile, name);
  try {
    mkdirSync(dirname(path), { recursive: true });
    return takeOrMend(path);
  } catch (cause) {
    const wayOut = `Check that its disk has room and that Boucle may write there. ${dirname(path)} holds no data, and can be deleted while Boucle is stopped`;
    throw new Error(`Cannot take the lock ${path}: ${(cause as Error).message}. ${wayOut}.`, { cause });
  }
}

/** Whether this is a hard link under which the lock was never taken. Each name would have locks and a journal of its own. */
export function isSecondName(warehouseFile: string, name: string): boolean {
  const stats = statSync(warehouseFile, { throwIfNoEntry: false });
  return stats !== undefined && stats.isFile() && stats.nlink > 1 && !existsSync(lockFile(warehouseFile, name));
}
