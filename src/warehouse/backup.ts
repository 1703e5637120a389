import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, storageFaultOf, UsageError } from '../model/errors.js';
import { APPLICATION_ID } from './database.js';
import { bytesOf, isPartOfWarehouse, realPath } from './files.js';
import { inspect, verify } from './inspect.js';

const PAGES_PER_STEP = 2000;
/** Offsets in an SQLite file. `journal` holds 1 for a rollback journal, and 2 for a write-ahead log. */
const HEADER = { journal: 18, application: 68, length: 100 };

function withHandle(path: string, flags: string, work: (handle: number) => void): void {
  const handle = openSync(path, flags);
  try {
    work(handle);
  } finally {
    closeSync(handle);
  }
}

/** A backup has a rollback journal until Boucle first opens it, which tells it from a warehouse that is in use. */
function isBackup(file: string): boolean {
  const header = Buffer.alloc(HEADER.length);
  withHandle(file, 'r', (handle) => readSync(handle, header));
  return header.toString('latin1').startsWith('SQLite format 3') && header.readUInt32BE(HEADER.application) === APPLICATION_ID && header[HEADER.journal] === 1;
}

function refuseTarget(file: string, warehouseFile: string): void {
  if (isPartOfWarehouse(file, warehouseFile)) throw new UsageError(`${file} is the warehouse itself, or one of its files. Name another file.`);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new UsageError(`${file} is not a file. Name the file to write, such as backups/boucle.db.`);
  if (stats?.size && !isBackup(file)) throw new UsageError(`${file} exists and is not an unused backup, so it is left alone. Name another file, or delete it first.`);
  if (bytesOf(`${file}-wal`) > 0) throw new UsageError(`${file}-wal is the journal of another database, and would spoil the copy. Name another file.`);
}

function postsIn(connection: Database.Database): number {
  return connection.prepare('SELECT count(*) FROM posts').pluck().get() as number;
}

async function copy(warehouseFile: string, draft: string, signal?: AbortSignal): Promise<number> {
  const { connection } = inspect(warehouseFile);
  try {
    // Outside a read transaction, each write of another process would start the copy again.
    connection.exec('BEGIN');
    const posts = postsIn(connection);
    await connection.backup(draft, { progress: () => (signal?.throwIfAborted(), PAGES_PER_STEP) });
    return posts;
  } finally {
    connection.close();
  }
}

function seal(draft: string, posts: number): void {
  const connection = new Database(draft, { fileMustExist: true });
  try {
    connection.pragma('journal_mode = DELETE');
  } finally {
    connection.close();
  }
  const { connection: reader } = inspect(draft);
  try {
    verify(reader, 'integrity_check');
    if (postsIn(reader) !== posts) throw new Error('the copy does not hold as many posts as the warehouse');
  } finally {
    reader.close();
  }
  withHandle(draft, 'r+', fsyncSync);
}

/** Copies the warehouse as of one moment. `file` appears, or replaces an earlier backup, only once the copy is verified and on disk. */
export async function backUp(warehouseFile: string, file: string, signal?: AbortSignal): Promise<{ posts: number; bytes: number }> {
  if (!existsSync(warehouseFile)) throw new Error(`There is no warehouse at ${warehouseFile}, so there is nothing to back up.`);
  const target = realPath(resolve(file));
  refuseTarget(target, warehouseFile);
  const draft = `${target}.${process.pid}.part`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    // Nobody may read the copy who may not read the warehouse.
    writeFileSync(draft, '', { mode: (statSync(warehouseFile).mode & 0o666) | 0o600 });
    const posts = await copy(warehouseFile, draft, signal);
    seal(draft, posts);
    refuseTarget(target, warehouseFile);
    renameSync(draft, target);
    if (process.platform !== 'win32') withHandle(dirname(target), 'r', fsyncSync);
    return { posts, bytes: bytesOf(target) };
  } catch (cause) {
    // A copy that fails gives SQLite's general code, not the one for a write.
    const isRefused = storageFaultOf(cause) === 'full' || (cause instanceof Database.SqliteError && cause.code === 'SQLITE_IOERR');
    const reason = isRefused ? `${dirname(target)} has no room for the copy, or a disk is failing. Free some space there, or name a file on another disk` : messageOf(cause);
    throw new Error(`Cannot back up ${warehouseFile}: ${reason}. ${file} is unchanged.`, { cause });
  } finally {
    for (const suffix of ['', '-journal', '-wal', '-shm']) if (existsSync(draft + suffix)) rmSync(draft + suffix);
  }
}
