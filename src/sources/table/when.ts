import { textOf } from './cells.js';
import { valueOf, type Column, type Layout } from './columns.js';
import type { Row } from './row.js';

const BARE_CLOCK = /^\d\d?(?:(?::| ?h ?)\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?|h| ?[ap]m)(?: ?(?:uhr|z|utc|[+-]\d\d:?\d\d))?$/i;
const MIDNIGHT = /[ T]0?0:00(?::00(?:\.0+)?)?$/;

/** A row's time as one text, and the columns that it came from. */
export function whenOf(row: Row, { roles }: Layout): { text: string; used: (Column | undefined)[] } {
  const cell = (column: Column | undefined): string => textOf(valueOf(row, column))?.trim() ?? '';
  const time = cell(roles.time);
  const timeIsClock = BARE_CLOCK.test(time);
  const dayColumn = roles.date && (time === '' || timeIsClock) ? roles.date : roles.time;
  const clockColumn = timeIsClock ? roles.time : roles.clock;
  const text = cell(dayColumn);
  const clock = cell(clockColumn);
  if (clockColumn === dayColumn || !BARE_CLOCK.test(clock)) return { text, used: [dayColumn] };
  const day = text.replace(MIDNIGHT, '');
  return /:|^\d{9}/.test(day) ? { text, used: [dayColumn] } : { text: day && `${day} ${clock}`, used: [dayColumn, clockColumn] };
}
