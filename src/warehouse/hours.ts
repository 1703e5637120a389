import type { Filter } from '../model/question.js';
import { hourOfWeekIn, HOURS_IN_WEEK, SLOT_MS } from '../model/week.js';
import { readTimes } from './blocks/read.js';
import type { Db } from './database.js';
import { where } from './filter.js';

export function hoursOfWeek(db: Db, filter: Filter, zone: string): number[] {
  const hourOf = hourOfWeekIn(zone);
  const counts = Array.from({ length: HOURS_IN_WEEK }, () => 0);
  function add(time: number, posts: number): void {
    const hour = hourOf(time);
    counts[hour] = (counts[hour] ?? 0) + posts;
  }
  function addSlots(rest: Filter): void {
    const { sql, values } = where(rest);
    // SQLite's remainder of a time before 1970 is negative.
    const slots = `SELECT p.time - (p.time % ${SLOT_MS} + ${SLOT_MS}) % ${SLOT_MS} AS slot, count(*) AS posts FROM posts p INDEXED BY posts_by_time WHERE ${sql} GROUP BY 1`;
    for (const { slot, posts } of db.iterate<{ slot: number; posts: number }>(slots, values)) add(slot, posts);
  }
  /** A leaf's posts are gathered by slot first, which spares looking up the zone for each. */
  function addTimes(runs: Float64Array[]): void {
    const slots = new Map<number, number>();
    for (const times of runs) for (const time of times) slots.set(Math.floor(time / SLOT_MS), (slots.get(Math.floor(time / SLOT_MS)) ?? 0) + 1);
    for (const [slot, posts] of slots) add(slot * SLOT_MS, posts);
  }
  readTimes(db, filter, addTimes, addSlots);
  return counts;
}
