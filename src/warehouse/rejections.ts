import type { Rejections } from '../model/findings.js';
import type { Span } from '../model/period.js';
import type { Db } from './database.js';

const LONGEST_SAMPLE = 1000;

export function rejections(db: Db, { start, end }: Span, samples: number, source?: string): Rejections[] {
  const counted = db.all<Omit<Rejections, 'samples'> & { id: number }>(
    `SELECT s.id, s.name AS source, r.reason, count(*) AS count, max(r.time) AS last FROM rejected_rows r JOIN sources s ON s.id = r.source_id
     WHERE r.time >= @start AND r.time < @end AND (@source IS NULL OR s.name = @source) GROUP BY r.source_id, r.reason ORDER BY 4 DESC, 2, 3`,
    { start, end, source: source ?? null },
  );
  return counted.map(({ id, ...kind }) => ({
    ...kind,
    samples: db.all(
      `SELECT time, line, detail, substr(raw, 1, ${LONGEST_SAMPLE}) AS raw FROM rejected_rows
       WHERE source_id = @id AND reason = @reason AND time >= @start AND time < @end AND raw != '' ORDER BY id DESC LIMIT @samples`,
      { id, reason: kind.reason, start, end, samples },
    ),
  }));
}
