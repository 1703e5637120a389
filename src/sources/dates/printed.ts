import { AGO_AFTER, AGO_BEFORE, AMOUNTS, DAYS_BACK, JUST_NOW, MONTHS, ROUGHLY, SHORT_WEEKDAYS, UNITS, WEEKDAYS, ZONE_NAMES, type Unit } from './words.js';

export type Day =
  | { kind: 'named'; year?: number; month: number; day: number }
  /** Three numbers, in an order that the text alone may not tell. */
  | { kind: 'numeric'; parts: [number, number, number]; separator: string }
  | { kind: 'back'; days: number }
  | { kind: 'weekday'; weekday: number }
  /** `unit` is the finest that was printed. */
  | { kind: 'ago'; length: Partial<Record<Unit, number>>; unit: Unit };

export interface Clock {
  hour: number;
  minute: number;
  second?: number;
  millisecond?: number;
  twelveHour: boolean;
  offsetMinutes?: number;
}

/** A date as a text has it. `toMoment` makes a time of it. */
export interface Printed {
  start: number;
  end: number;
  day: Day;
  clock?: Clock;
}

type Groups = Record<string, string | undefined>;

const r = String.raw;
const YEAR = r`(?:19|20)\d\d`;
const MONTH = r`(?<month>${MONTHS.pattern})(?![a-z])\.?`;
const DAY = r`(?<day>[0-3]?\d)(?!\d)(?:st|nd|rd|th|er|\.?[º°o](?![a-z])|\.)?`;
/** Two digits that start a clock are no year. */
const ANY_YEAR = r`'?(?<year>${YEAR}|\d\d(?![:h]\d| ?[ap]m| ?h\b|\.\d))(?!\d)`;
const WEEKDAY_FIRST = r`(?:(?:${WEEKDAYS.pattern}|${SHORT_WEEKDAYS})\.?,? +(?:den |le )?)?`;
const ZONE = r`(?: ?\(?(?<zone>${ZONE_NAMES.pattern})(?![a-z])\)?)?(?:(?:(?<=utc|gmt) ?| (?=[+-]\d\d:?\d\d))?(?<sign>[+-])(?<=(?:utc|gmt) ?.|:\d\d(?:[.,]\d+)? ?.| [ap]m .)(?<offsetHours>[01]?\d)(?::?(?<offsetMinutes>[0-5]\d))?(?![\d/.-]))?`;
const CLOCK = r`(?<hour>[0-2]?\d)(?:(?::| ?h ?|\.(?=\d\d(?![./-]?\d)|\d\d\.\d\d(?![./-]?\d)))(?<minute>[0-5]\d)(?:[:.](?<second>[0-5]\d)(?:[.,](?<fraction>\d+))?)?(?!\d)|(?= ?(?:[ap]\.? ?m|h|uhr)\b))(?: ?(?<half>[ap])\.? ?m\b\.?| ?(?:uhr|hs|h|min)\b)?${ZONE}`;
const LINK = r`[ ,]*(?:(?:at|um|as|a las|a la|a|on|le|am|el|[-–—@·•|/:]) *)?`;
const SPAN = r`(?:\d{1,3} ?|(?:${AMOUNTS.pattern}) )(?:${UNITS.pattern})(?![a-z])\.?(?:\([a-z]{1,2}\))?`;
const SPANS = r`(?:(?:${ROUGHLY}) ?)?(?<spans>${SPAN}(?:,? (?:(?:and|et|e|und|y) )?${SPAN}){0,2})`;

function named({ year, month = '', day }: Groups): Day {
  return { kind: 'named', year: year === undefined ? undefined : Number(year), month: MONTHS.meaning(month) ?? Number(month), day: Number(day) };
}

function ago({ spans = '' }: Groups): Day {
  const length: Partial<Record<Unit, number>> = {};
  let unit: Unit = 'minutes';
  for (const [, digits, amount = '', word = ''] of spans.matchAll(new RegExp(r`(?:(\d+) ?|\b(${AMOUNTS.pattern}) )(${UNITS.pattern})(?![a-z])`, 'g'))) {
    unit = UNITS.meaning(word) ?? unit;
    length[unit] = digits ? Number(digits) : AMOUNTS.meaning(amount);
  }
  return { kind: 'ago', length, unit };
}

const FORMS = (
  [
    [r`${WEEKDAY_FIRST}(?<year>${YEAR})(?<by>[-/.]) ?(?<month>[01]?\d)\k<by> ?(?<day>[0-3]?\d)(?!\d)`, named],
    [
      r`${WEEKDAY_FIRST}(?<a>\d\d?)(?<by>[-/.]) ?(?<b>\d\d?)\k<by> ?(?<c>${YEAR}|\d\d)(?!\d|\k<by>\d)`,
      ({ a, b, c, by = '' }) => ({ kind: 'numeric', parts: [Number(a), Number(b), Number(c)], separator: by }),
    ],
    [r`${WEEKDAY_FIRST}${DAY}[ /-]*(?:de |of )?${MONTH}(?:,?[ /-]*(?:del? )?${ANY_YEAR})?`, named],
    [r`${WEEKDAY_FIRST}${MONTH}[ /-]*${DAY}(?!:\d)(?:,?[ /-]*${ANY_YEAR})?`, named],
    [r`(?<year>${YEAR})[ ,/-]+${MONTH}[ /-]+${DAY}(?!:\d)`, named],
    [r`(?<word>${DAYS_BACK.pattern})(?![a-z])`, ({ word = '' }) => ({ kind: 'back', days: DAYS_BACK.meaning(word) ?? 0 })],
    [r`(?:last )?(?<word>${WEEKDAYS.pattern})(?![a-z])`, ({ word = '' }) => ({ kind: 'weekday', weekday: WEEKDAYS.meaning(word) ?? 0 })],
    [r`(?:${AGO_BEFORE}) ${SPANS}(?: atras)?`, ago],
    [r`${SPANS} (?:${AGO_AFTER})(?![a-z])`, ago],
    [r`(?:${JUST_NOW})(?![a-z])`, () => ({ kind: 'ago', length: {}, unit: 'minutes' })],
  ] satisfies [string, (groups: Groups) => Day][]
).map(([pattern, read]) => ({ pattern: new RegExp(r`(?<![a-z\d#]|\d[:./])${pattern}`, 'g'), read }));

const CLOCK_AFTER = new RegExp(r`(?:t|_|${LINK})${CLOCK}(?: (?<year>${YEAR})(?!\d))?`, 'y');
const CLOCK_BEFORE = new RegExp(r`(?<![\d:./-])${CLOCK}${LINK}$`);
const LONGEST_CLOCK = 32;
const MAY_HOLD_A_DATE = new RegExp(r`\d|${DAYS_BACK.pattern}|${WEEKDAYS.pattern}|${JUST_NOW}|\b(?:${AGO_BEFORE}|${AGO_AFTER})\b`);
const LOOKALIKES: Record<string, string> = { '’': "'", '‘': "'", '\u2212': '-', '\u2011': '-' };

/** Lower case with no accents, and every character where it was. */
function plain(text: string): string {
  return text.replace(/[^ -~]/g, (character) => LOOKALIKES[character] ?? (/[\s\p{Cf}]/u.test(character) ? ' ' : character.normalize('NFD').charAt(0))).toLowerCase();
}

function toClock({ hour, minute = '0', second, fraction, half, zone, sign, offsetHours, offsetMinutes = '0' }: Groups): Clock {
  const offset = Number(offsetHours) * 60 + Number(offsetMinutes);
  return {
    hour: half && Number(hour) <= 12 ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour),
    minute: Number(minute),
    second: second === undefined ? undefined : Number(second),
    millisecond: fraction === undefined ? undefined : Number(fraction.padEnd(3, '0').slice(0, 3)),
    twelveHour: half !== undefined,
    offsetMinutes: sign ? (sign === '-' ? -offset : offset) : ZONE_NAMES.meaning(zone ?? ''),
  };
}

function withClock(printed: Printed, text: string, from: number): Printed {
  const { start, end, day } = printed;
  if (day.kind === 'ago') return printed;
  CLOCK_AFTER.lastIndex = end;
  const after = CLOCK_AFTER.exec(text);
  if (after?.groups) {
    // `Wed Oct 10 20:19:24 +0000 2018` has its year last.
    const { year } = after.groups;
    const takesYear = year !== undefined && day.kind === 'named' && day.year === undefined;
    const length = after[0].length - (year && !takesYear ? year.length + 1 : 0);
    return { start, end: end + length, day: takesYear ? { ...day, year: Number(year) } : day, clock: toClock(after.groups) };
  }
  const before = CLOCK_BEFORE.exec(text.slice(Math.max(from, start - LONGEST_CLOCK), start));
  return before?.groups ? { ...printed, start: start - before[0].length, clock: toClock(before.groups) } : printed;
}

/** The dates in a text whose runs of spaces are single, in their order. */
export function findDates(source: string): Printed[] {
  const text = plain(source);
  if (!MAY_HOLD_A_DATE.test(text)) return [];
  const candidates: Printed[] = [];
  for (const { pattern, read } of FORMS) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      candidates.push({ start: match.index, end: match.index + match[0].length, day: read(match.groups ?? {}) });
    }
  }
  // `Mar 15 Nov 2014` is a Tuesday in November: where readings overlap, the longest holds.
  const taken = new Uint8Array(text.length);
  const kept = candidates.sort((a, b) => b.end - b.start - (a.end - a.start)).filter(({ start, end }) => !taken.subarray(start, end).includes(1) && taken.fill(1, start, end));
  const dates: Printed[] = [];
  for (const printed of kept.sort((a, b) => a.start - b.start)) {
    const from = dates.at(-1)?.end ?? 0;
    if (printed.start >= from) dates.push(withClock(printed, text, from));
  }
  return dates;
}

/** The date that a text is, with nothing else in it but a word such as "le". */
export function readDate(source: string): Printed | undefined {
  const text = source.replace(/\s+/g, ' ').trim();
  const [printed, another] = findDates(text);
  if (!printed || another) return undefined;
  const rest = plain(text.slice(0, printed.start) + text.slice(printed.end));
  return /^(?:on|le|am|em|el)?[ .,]*$/.test(rest) ? printed : undefined;
}
