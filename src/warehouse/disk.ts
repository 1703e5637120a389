import type { DiskUse } from '../model/status.js';
import { DAY, HOUR, MINUTE } from '../model/time.js';
import type { Db } from './database.js';

const GROWTH_OVER_MS = 7 * DAY;

/** `used` leaves out the pages that expiry has freed, which SQLite fills before the file grows. */
function sizeOf(db: Db): { bytes: number; used: number } {
  return db.one('SELECT page_count * page_size AS bytes, (page_count - freelist_count) * page_size AS used FROM pragma_page_count, pragma_page_size, pragma_freelist_count');
}

/** Notes the warehouse's size, at most once an hour. */
export function noteDiskUse(db: Db, now: number): void {
  if (db.get('SELECT 1 FROM disk_use WHERE time BETWEEN ? AND ?', now - HOUR, now)) return;
  db.run('INSERT INTO disk_use VALUES (?, ?)', now, sizeOf(db).used);
  db.run('DELETE FROM disk_use WHERE time NOT BETWEEN ? AND ?', now - GROWTH_OVER_MS, now);
}

export function diskUse(db: Db, now: number): DiskUse {
  const { bytes, used } = sizeOf(db);
  const then = db.get<{ time: number; used: number }>('SELECT time, used FROM disk_use WHERE time <= ? ORDER BY time LIMIT 1', now - MINUTE);
  return { bytes, growth: then && { bytesPerDay: Math.round(((used - then.used) * DAY) / (now - then.time)), since: then.time } };
}
