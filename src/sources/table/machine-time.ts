import { DAY, MINUTE, SECOND } from '../../model/time.js';

/** A time as if it were in UTC. Unless `isUtc`, it is what the clock showed in a zone that it does not name. */
export interface Reading {
  time: number;
  isUtc: boolean;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _-]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;
const NUMBER = /^\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i;
/** A spreadsheet shows a long number with six digits, and saves what it shows. */
const ROUNDED = /^\d(?:[.,]\d{1,5})?E\+(?:09|1\d)$/;
/** The serial number of 1970-01-01 in a spreadsheet. */
const SERIAL_OF_EPOCH = 25_569;
/** Within these years, a number's size tells its unit. */
const [EARLIEST, LATEST] = [Date.UTC(1980, 0), Date.UTC(2100, 0)];

/** Rows mostly come in order, so the last day is kept. */
let lastDay = { digits: NaN, midnight: NaN };

/** NaN where there is no such day. */
function midnightOf(year: number, month: number, day: number): number {
  const digits = year * 10_000 + month * 100 + day;
  if (digits !== lastDay.digits) {
    const date = new Date(Date.UTC(year, month - 1, day));
    lastDay = { digits, midnight: date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 ? date.getTime() : NaN };
  }
  return lastDay.midnight;
}

function fromParts({ 1: year, 2: month, 3: day, 4: hour = '0', 5: minute = '0', 6: second = '0', 7: fraction = '', 8: offset }: RegExpExecArray): Reading | undefined {
  const midnight = midnightOf(Number(year), Number(month), Number(day));
  if (Number.isNaN(midnight)) return undefined;
  if (Number(hour) > 23 || Number(minute) > 59 || Number(second) > 60) return undefined;
  const ahead = offset && offset !== 'Z' ? Number(`${offset[0]}1`) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(3).replace(':', ''))) : 0;
  const clock = (Number(hour) * 60 + Number(minute) - ahead) * MINUTE + Number(second) * SECOND + Number(fraction.slice(0, 3).padEnd(3, '0'));
  return Math.abs(ahead) > 18 * 60 ? undefined : { time: midnight + clock, isUtc: offset !== undefined };
}

function fromNumber(text: string): Reading | undefined {
  const number = Number(text.replace(',', '.'));
  const isPlausible = (time: number): boolean => time >= EARLIEST && time < LATEST;
  const serial = Math.round(((number - SERIAL_OF_EPOCH) * DAY) / SECOND) * SECOND;
  if (isPlausible(serial)) return { time: serial, isUtc: false };
  // Digits are cut, not divided: nanoseconds do not fit in a number.
  const finer = /^\d{15,}$/.test(text) ? [text.slice(0, -3), text.slice(0, -6)].map(Number) : [number / 1e3, number / 1e6].map(Math.floor);
  const time = [Math.floor(number * SECOND + 0.001), Math.floor(number), ...finer].find(isPlausible);
  return time === undefined ? undefined : { time, isUtc: true };
}

/** Whether `readMachineTime` has the last word on this text. */
export function isMachineTime(text: string): boolean {
  return ISO.test(text) || NUMBER.test(text) || COMPACT.test(text);
}

/** ISO 8601, `20220525`, a spreadsheet's serial day, or epoch seconds to nanoseconds. */
export function readMachineTime(text: string, now: number): Reading | undefined {
  const iso = ISO.exec(text);
  if (iso) return fromParts(iso);
  // As epoch seconds, 2022052504 would be years ahead.
  const digits = /^20\d{8}$/.test(text) && Number(text) * SECOND > now ? `${text}00` : text;
  const compact = COMPACT.exec(digits);
  if (compact) return fromParts(compact);
  return NUMBER.test(text) && !ROUNDED.test(text) ? fromNumber(text) : undefined;
}
