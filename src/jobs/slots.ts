import { CronExpressionParser } from 'cron-parser';
import { DateTime } from 'luxon';
import { messageOf } from '../model/errors.js';
import { SECOND } from '../model/time.js';

/** One occurrence of a schedule. */
export interface Slot {
  /** The time on the wall clock, which names it: an hour that autumn repeats has each slot once. */
  name: string;
  dueAt: number;
}

/** Why a cron expression cannot be used, if it cannot. */
export function cronProblem(cron: string): string | undefined {
  if (![5, 6].includes(cron.trim().split(/\s+/).length)) return 'it needs five fields, or six with seconds first';
  // The parser would pick another time at each reading.
  if (/(^|[\s,])H/.test(cron)) return 'H is not supported';
  try {
    CronExpressionParser.parse(cron, { tz: 'UTC' }).prev();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The seconds of each minute at which a schedule can fall due. */
export function secondsOf(cron: string): readonly number[] {
  return CronExpressionParser.parse(cron).fields.second.values;
}

/**
 * The latest slot that has come. The cron expression is run over the wall clock as if that were UTC, where no hour is
 * missing or doubled: a time that spring skips comes as soon as the clock has jumped over it.
 */
export function latestSlot(cron: string, now: number, zone: string): Slot {
  const wallClock = DateTime.fromMillis(now, { zone }).setZone('UTC', { keepLocalTime: true }).startOf('second');
  const found = CronExpressionParser.parse(cron, { tz: 'UTC', currentDate: new Date(+wallClock + SECOND) }).prev();
  const slot = DateTime.fromMillis(found.getTime(), { zone: 'UTC' });
  const instants = slot.setZone(zone, { keepLocalTime: true }).getPossibleOffsets().map(Number);
  return { name: slot.toFormat("yyyy-MM-dd'T'HH:mm:ss"), dueAt: Math.min(...instants, now) };
}
