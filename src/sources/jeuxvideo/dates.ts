import { DateTime } from 'luxon';
import { fold } from '../../model/text.js';

const zone = 'Europe/Paris';
const MONTHS = 'janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre'.split(' ');

/** What `02 juin 2026 à 22:25:06` can mean, earliest first: two instants in the hour that autumn repeats, else one. */
function instants(text: string): number[] {
  const [, day, month = '', year, hour, minute, second] = /(\d\d?)(?:er)? ([a-z]+) (\d{4}) a (\d\d?):(\d\d)(?::(\d\d))?/.exec(fold(text)) ?? [];
  if (!day) return [];
  const fields = { year: Number(year), month: MONTHS.indexOf(month) + 1, day: Number(day), hour: Number(hour), minute: Number(minute), second: Number(second ?? 0) };
  const time = DateTime.fromObject(fields, { zone });
  return time.isValid ? time.getPossibleOffsets().map(Number).sort((a, b) => a - b) : [];
}

/** Posts come in order, so `notBefore`, the time of the one above, settles the repeated hour. */
export function postTime(text: string, notBefore = 0): number {
  const options = instants(text);
  const time = options.find((instant) => instant >= notBefore) ?? options[0];
  if (time === undefined) throw new Error(`"${text.trim()}" is not a date`);
  return time;
}

/**
 * A list row's last activity, at the latest. Classic lists print only a day, or a time for today:
 * that is good enough to order a crawl, and is never stored as a post's time.
 */
export function activityTime(text: string, fetchedAt: number): number {
  const options = instants(text);
  const exact = options.findLast((instant) => instant <= fetchedAt) ?? options[0];
  if (exact !== undefined) return exact;
  const day = DateTime.fromFormat(text.trim(), 'dd/MM/yyyy', { zone });
  if (day.isValid) return +day.endOf('day');
  const clock = DateTime.fromFormat(text.trim(), 'HH:mm:ss', { zone });
  if (!clock.isValid) throw new Error(`"${text.trim()}" is not a date`);
  return +DateTime.fromMillis(fetchedAt, { zone }).set({ hour: clock.hour, minute: clock.minute, second: clock.second, millisecond: 0 });
}
