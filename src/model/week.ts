import { HOUR, MINUTE } from './time.js';
import { zoneNamed } from './zone.js';

/** As CSV files spell them, in every language. */
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;
export const HOURS_IN_WEEK = 7 * 24;
/** Every zone's offset is a multiple of this, so such a slot never straddles two local hours. */
export const SLOT_MS = 15 * MINUTE;
/** 1 January 1970 was a Thursday. */
const EPOCH_HOUR = 3 * 24;

/** Gives an instant's local hour of the week, from 0 on Monday at midnight. */
export function hourOfWeekIn(zoneName: string): (time: number) => number {
  const zone = zoneNamed(zoneName);
  return (time) => {
    const hour = Math.floor((time + zone.offset(time) * MINUTE) / HOUR) + EPOCH_HOUR;
    return ((hour % HOURS_IN_WEEK) + HOURS_IN_WEEK) % HOURS_IN_WEEK;
  };
}
