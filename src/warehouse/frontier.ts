import type { Lane, Task } from '../model/source.js';
import type { Db } from './database.js';

export interface QueuedTask extends Task {
  failures: number;
}

export interface Validators {
  etag: string | null;
  lastModified: string | null;
}

/** A poll has no time, and goes before everything else in its lane. */
const FIRST = Number.MAX_SAFE_INTEGER;

/** The pages that one source has yet to fetch. */
export class Frontier {
  constructor(
    private readonly db: Db,
    private readonly sourceId: number,
  ) {}

  private put({ failures, ...task }: QueuedTask, retryAt: number): void {
    this.db.run(
      'INSERT OR REPLACE INTO tasks (source_id, key, lane, time, trunk, task, failures, retry_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      this.sourceId, task.key, task.lane, task.time ?? FIRST, Number(task.trunk ?? false), JSON.stringify(task), failures, retryAt,
    );
  }

  add(task: Task): void {
    this.put({ ...task, failures: 0 }, 0);
  }

  postpone(task: QueuedTask, retryAt: number): void {
    this.put({ ...task, failures: task.failures + 1 }, retryAt);
  }

  /** The newest task of a lane, leaving out those that may be retried only from `now` on. */
  next(lane: Lane, now: number): QueuedTask | undefined {
    const row = this.db.get<{ task: string; failures: number }>(
      'SELECT task, failures FROM tasks WHERE source_id = ? AND lane = ? AND retry_at < ? ORDER BY time DESC, rowid LIMIT 1',
      this.sourceId, lane, now,
    );
    return row && { ...(JSON.parse(row.task) as Task), failures: row.failures };
  }

  remove(key: string): void {
    this.db.run('DELETE FROM tasks WHERE source_id = ? AND key = ?', this.sourceId, key);
  }

  clear(): void {
    this.db.run('DELETE FROM tasks WHERE source_id = ?', this.sourceId);
    this.db.run('DELETE FROM validators WHERE source_id = ?', this.sourceId);
  }

  size(lane: Lane): number {
    return this.db.one<{ n: number }>('SELECT count(*) AS n FROM tasks WHERE source_id = ? AND lane = ? AND failures = 0', this.sourceId, lane).n;
  }

  /** The newest time that history may still lack. One unreadable topic page, or a very long topic, does not hold it back. */
  newestGap(): number | undefined {
    const newest = (lane: Lane): number =>
      this.db.get<{ time: number }>(
        'SELECT time FROM tasks WHERE source_id = ? AND lane = ? AND (trunk OR (failures = 0 AND time < ?)) ORDER BY time DESC LIMIT 1',
        this.sourceId, lane, FIRST,
      )?.time ?? 0;
    return Math.max(newest('fresh'), newest('backfill')) || undefined;
  }

  /** The newest time that a catch-up has yet to read. History that is read for the first time, or again, is not one. */
  behindUntil(): number | null {
    return this.db.one<{ time: number | null }>(
      `SELECT max(t.time) AS time FROM sources s JOIN tasks t ON t.source_id = s.id
       WHERE s.id = ? AND t.lane IN ('fresh', 'backfill') AND t.failures = 0
         AND t.time < ? AND t.time > max(s.complete_from, coalesce(s.cursor ->> 'rereadUntil', 0))`,
      this.sourceId, FIRST,
    ).time;
  }

  validators(url: string): Validators | undefined {
    return this.db.get('SELECT etag, last_modified AS lastModified FROM validators WHERE source_id = ? AND url = ?', this.sourceId, url);
  }

  saveValidators(url: string, { etag, lastModified }: Validators): void {
    if (etag ?? lastModified) this.db.run('INSERT OR REPLACE INTO validators VALUES (?, ?, ?, ?)', this.sourceId, url, etag, lastModified);
    else this.db.run('DELETE FROM validators WHERE source_id = ? AND url = ?', this.sourceId, url);
  }
}
