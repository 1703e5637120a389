import { iso } from '../model/time.js';
import type { Db } from './database.js';
import { Forgotten } from './forgotten.js';
import { digest } from './made-up-keys.js';

export interface Rejected {
  /** A file's path, or a stream's address. */
  origin: string;
  /** A row that is met again on the same line, or under the same key, is kept once. One with neither is always added. */
  line?: number;
  key?: string;
  /** One of a few fixed texts, so that rows can be counted by it. */
  reason: string;
  detail?: string;
  raw: string;
}

export interface RejectedRecord {
  source: string;
  origin: string;
  line: number | null;
  reason: string;
  detail: string | null;
  raw: string;
  time: string;
}

/** Tells whether the row is new. One that names someone forgotten is only counted. */
export function keepRejected(db: Db, sourceId: number, { origin, line, key: given, reason, detail, raw }: Rejected, now: number, forgotten = new Forgotten(db, sourceId)): boolean {
  const content = forgotten.isNamedIn(`${raw}\n${detail ?? ''}`) ? { raw: '', detail: null } : { raw, detail: detail ?? null };
  const key = given ?? (line === undefined ? null : `${line}:${digest(raw)}`);
  const isNew = key === null || !db.get('SELECT 1 FROM rejected_rows WHERE source_id = ? AND key = ?', sourceId, key);
  db.run(
    `INSERT INTO rejected_rows (source_id, time, seen_at, origin, line, key, reason, detail, raw)
     VALUES (@sourceId, @now, @now, @origin, @line, @key, @reason, @detail, @raw)
     ON CONFLICT (source_id, key) DO UPDATE SET seen_at = @now, origin = @origin, reason = @reason, detail = @detail`,
    { sourceId, now, origin, line: line ?? null, key, reason, ...content },
  );
  return isNew;
}

/** Drops the rows of a file that were not rejected again by its import at `now`. */
export function dropMended(db: Db, sourceId: number, origin: string, now: number): void {
  db.run('DELETE FROM rejected_rows WHERE source_id = ? AND origin = ? AND seen_at != ?', sourceId, origin, now);
}

export function* rejectedRows(db: Db, source?: string): Iterable<RejectedRecord> {
  const rows = db.iterate<Omit<RejectedRecord, 'time'> & { time: number }>(
    `SELECT s.name AS source, r.origin, r.line, r.reason, r.detail, r.raw, r.time FROM rejected_rows r JOIN sources s ON s.id = r.source_id
     WHERE @source IS NULL OR s.name = @source ORDER BY s.name, r.origin, r.line, r.id`,
    { source: source ?? null },
  );
  for (const row of rows) yield { ...row, time: iso(row.time) };
}
