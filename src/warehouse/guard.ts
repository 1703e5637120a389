import { DamageError, storageFaultOf, type StorageFault } from '../model/errors.js';
import { Db } from './database.js';

const FAULTS = [undefined, 'full', 'damaged'] as const;
const WRITERS = ['run', 'insert', 'transaction', 'durably', 'rehearse'];
/** More than most batches need. */
const ROOM_BYTES = 8_000_000;

/** What is wrong with the warehouse, in memory that the bot's threads share: reading it waits for none of them. */
export class FaultFlag {
  private readonly cell: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.cell = new Int32Array(memory);
  }

  get fault(): StorageFault | undefined {
    return FAULTS[Atomics.load(this.cell, 0)];
  }

  /** Damage is never taken back. */
  raise(fault: StorageFault | undefined): void {
    if (fault === 'damaged') Atomics.store(this.cell, 0, FAULTS.indexOf(fault));
    else if (fault) Atomics.compareExchange(this.cell, 0, 0, FAULTS.indexOf(fault));
  }

  roomIsBack(): void {
    Atomics.compareExchange(this.cell, 0, FAULTS.indexOf('full'), 0);
  }
}

/** Makes `db` raise the flag at a fault, whoever catches the error, and refuse to write once any thread has met damage. */
export function guarded(db: Db, flag: FaultFlag): Db {
  const methods = db as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Db.prototype))) {
    if (name === 'constructor' || typeof value !== 'function') continue;
    const method = value as (...args: unknown[]) => unknown;
    const writes = WRITERS.includes(name);
    methods[name] = (...args) => {
      if (writes && flag.fault === 'damaged') throw new DamageError('nothing more is written');
      try {
        return method.apply(db, args);
      } catch (error) {
        flag.raise(storageFaultOf(error));
        throw error;
      }
    };
  }
  return db;
}

/** Writes some megabytes and takes them back. Free space alone would not tell of a quota or of a limit on a file's size. */
export function hasRoom(db: Db): boolean {
  const { cache_size: usual } = db.one<{ cache_size: number }>('PRAGMA cache_size');
  // A pragma that sets something acts when it is prepared, and SQLite prepares it again for each run.
  const setCache = (size: number): void => void db.run(`PRAGMA cache_size = ${size}`);
  try {
    db.get('PRAGMA wal_checkpoint(PASSIVE)');
    // With so small a cache, the pages go to the disk before any commit.
    setCache(10);
    db.rehearse(() => {
      db.run('CREATE TABLE room (filler)');
      db.run('INSERT INTO room VALUES (zeroblob(?))', ROOM_BYTES);
    });
    return true;
  } catch {
    return false;
  } finally {
    setCache(usual);
  }
}
