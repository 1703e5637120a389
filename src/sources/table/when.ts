import { textOf } from './cells.js';
import { valueOf, type Column, type Layout } from './columns.js';
import type { Row } from './row.js';

const BARE_CLOCK = /^\d\d?(?:(?::| ?h ?)\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?|h| ?[ap]m)(?: ?(?:uhr|z|utc|[+-]\d\d:?\d\d))?$/i;
const HAS_CLOCK = /:|\dh\d|^\d{9}/;
const MIDNIGHT = /[ T]0?0:00(?::00(?:\.0+)?)?$/;

interface When {
  text: string;
  used: (Column | undefined)[];
  doubt?: string;
}

/** A row's time as one text, and the columns that it came from. */
export function whenOf(row: Row, { roles }: Layout): When {
  const cell = (column: Column | undefined): string => textOf(valueOf(row, column))?.trim() ?? '';
  const time = cell(roles.time);
  const timeIsClock = BARE_CLOCK.test(time);
  // "Time" is Portuguese for a team.
  const dayColumn = roles.date && (!/\d/.test(time) || timeIsClock) ? roles.date : roles.time;
  const clockColumn = timeIsClock ? roles.time : roles.clock;
  const text = cell(dayColumn);
  const clock = cell(clockColumn).replace(/\s/g, ' ');
  const alone = { text, used: [dayColumn] };
  if (clock === '' || clockColumn === dayColumn) return alone;
  const day = text.replace(MIDNIGHT, '');
  if (day === '' || HAS_CLOCK.test(day)) return alone;
  return BARE_CLOCK.test(clock) ? { text: `${day} ${clock}`, used: [dayColumn, clockColumn] } : { ...alone, doubt: 'an unreadable time of day, so only the date was taken' };
}
