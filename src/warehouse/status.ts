import type { SourceStatus } from '../model/question.js';
import { MINUTE } from '../model/time.js';
import type { Db } from './database.js';
import { Frontier } from './frontier.js';

/** A run that has written nothing for this long belongs to a process that was killed. */
const SILENT_RUN_MS = 5 * MINUTE;

type SourceRow = Pick<SourceStatus, 'name' | 'url' | 'cutoff' | 'completeFrom' | 'waiting' | 'waitingLong' | 'failing'> & Record<'id' | 'generated' | 'hasPosts', number>;

export function sourceStatuses(db: Db, now: number): SourceStatus[] {
  const rows = db.all<SourceRow>(
    `SELECT id, name, url, generated, cutoff, complete_from AS completeFrom, EXISTS (SELECT 1 FROM posts WHERE source_id = s.id) AS hasPosts,
       (SELECT count(*) FROM tasks WHERE source_id = s.id AND lane = 'long' AND failures = 0) AS waitingLong,
       (SELECT count(*) FROM tasks WHERE source_id = s.id AND lane != 'recheck' AND failures = 0) AS waiting,
       (SELECT count(*) FROM tasks WHERE source_id = s.id AND lane != 'recheck' AND failures > 0) AS failing
     FROM sources s ORDER BY name`,
  );
  return rows.map(({ id, generated, hasPosts, ...source }) => {
    const latest = <Row>(columns: string, condition: string): (Row & { id: number }) | undefined =>
      db.get(`SELECT id, ${columns} FROM runs WHERE source_id = ? AND ${condition} ORDER BY id DESC LIMIT 1`, id);
    const run = latest<{ outcome: string | null; updated_at: number }>('outcome, updated_at', 'true');
    const success = latest<{ started_at: number }>('started_at', "outcome = 'ok' AND trigger != 'backfill'");
    const error = latest<{ updated_at: number; error: string }>('updated_at, error', 'error IS NOT NULL');
    const failure = latest('outcome', "error IS NOT NULL AND outcome IN ('failed', 'blocked') AND trigger != 'backfill'");
    return {
      ...source,
      generated: generated === 1,
      hasPosts: hasPosts === 1,
      behindUntil: new Frontier(db, id).behindUntil(),
      running: run?.outcome === null && now - run.updated_at < SILENT_RUN_MS,
      lastSuccess: success?.started_at ?? null,
      lastError: error ? { time: error.updated_at, message: error.error, current: (failure?.id ?? 0) > (success?.id ?? 0) } : null,
    };
  });
}
