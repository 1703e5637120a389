import type { Filter } from '../model/question.js';
import { hourOfWeekIn, HOURS_IN_WEEK, SLOT_MS } from '../model/week.js';
import type { Db } from './database.js';
import { where } from './filter.js';

export function hoursOfWeek(db: Db, filter: Filter, zone: string): number[] {
  const { sql, values } = where(filter);
  const hourOf = hourOfWeekIn(zone);
  const counts = Array.from({ length: HOURS_IN_WEEK }, () => 0);
  // SQLite's remainder of a time before 1970 is negative.
  const slots = db.iterate<{ slot: number; posts: number }>(
    `SELECT p.time - (p.time % ${SLOT_MS} + ${SLOT_MS}) % ${SLOT_MS} AS slot, count(*) AS posts FROM posts p INDEXED BY posts_by_time WHERE ${sql} GROUP BY 1`,
    values,
  );
  for (const { slot, posts } of slots) {
    const hour = hourOf(slot);
    counts[hour] = (counts[hour] ?? 0) + posts;
  }
  return counts;
}
