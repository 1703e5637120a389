import { Info } from 'luxon';
import { DAY, HOUR, MINUTE } from './time.js';

/** As CSV files spell them, in every language. */
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;
export const HOURS_IN_WEEK = 7 * 24;
/** Every zone's offset is a multiple of this, so such a slot never straddles two local hours. */
export const SLOT_MS = 15 * MINUTE;
/** 1 January 1970 was a Thursday. */
const EPOCH_HOUR = 3 * 24;

/** Gives an instant's local hour of the week, from 0 on Monday at midnight. Looking up an offset is slow, so it is done once a day where the clocks do not change. */
export function hourOfWeekIn(zoneName: string): (time: number) => number {
  const zone = Info.normalizeZone(zoneName);
  const offsets = new Map<number, number>();
  const offsetAt = (time: number): number => {
    const offset = offsets.get(time) ?? zone.offset(time);
    offsets.set(time, offset);
    return offset;
  };
  let latest: { day: number; offset?: number } = { day: NaN };
  return (time) => {
    const day = Math.floor(time / DAY);
    if (day !== latest.day) latest = { day, offset: offsetAt(day * DAY) === offsetAt((day + 1) * DAY) ? offsetAt(day * DAY) : undefined };
    const minutes = latest.offset ?? offsetAt(Math.floor(time / SLOT_MS) * SLOT_MS);
    const hour = Math.floor((time + minutes * MINUTE) / HOUR) + EPOCH_HOUR;
    return ((hour % HOURS_IN_WEEK) + HOURS_IN_WEEK) % HOURS_IN_WEEK;
  };
}
