import type { Timing } from '../../src/model/slots.js';
import { fold, nearest } from '../../src/model/text.js';

/** From Monday. The first of each is how a CSV file spells it. */
export const WEEKDAYS = [
  ['monday', 'mon', 'lundi', 'lun', 'segunda', 'seg'],
  ['tuesday', 'tue', 'tues', 'mardi', 'mar', 'terca', 'ter'],
  ['wednesday', 'wed', 'mercredi', 'mer', 'quarta', 'qua'],
  ['thursday', 'thu', 'thur', 'thurs', 'jeudi', 'jeu', 'quinta', 'qui'],
  ['friday', 'fri', 'vendredi', 'ven', 'sexta', 'sex'],
  ['saturday', 'sat', 'samedi', 'sam', 'sabado', 'sab'],
  ['sunday', 'sun', 'dimanche', 'dim', 'domingo', 'dom'],
] as const;

const EVERY = '(?:every|each|chaque|tou(?:te)?s les|tod[oa]s?(?: [oa]s?)?|(?:a )?cada)';
// `tues` is left to `tue` and the plural: with two ways to match a word, a list of days that fails takes exponential time.
const DAY_NAME = `(?:${WEEKDAYS.flat().filter((name) => !name.endsWith('s')).join('|')})s?(?:[- ]feiras?)?`;
const AT = '(?:at|a|as|ao|@)';
const CLOCK = '(?:noon|midi|meio[- ]dia|midnight|minuit|meia[- ]noite|\\d\\d?(?:[:.]\\d\\d)? ?[ap]\\.?m\\.?|\\d\\d?(?:[:.]\\d\\d(?::00)?h?| ?(?:heures?|horas?)|h(?:\\d\\d)?))';
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

const HOURLY = whole(`(?:hourly|${EVERY} (?:hour|heures?|horas?)|de hora em hora)(?:(?: ${AT})? (?:0?0)?:(\\d\\d))?`);
const DAILY = whole(`daily|everyday|${EVERY} (?:day|morning|jours?|matins?|dias?|manhas?)|quotidien(?:ne(?:ment)?)?|diari(?:o|a|amente)`);
const WORKDAYS = whole(`(?:(?:on|les|nos|em|${EVERY}) )?(?:(?:week|work|working|business) ?days?|jours? ouvr(?:e|able)s?|dias? ut(?:il|eis))|en semaine`);
const WEEKENDS = whole(`(?:(?:on|les?|nos?|${EVERY}) )?(?:week-?ends?|fi(?:m|ns) de semana)`);
const WEEKLY = `(?:weekly|${EVERY} (?:week|semaines?|semanas?)|hebdo(?:madaire)?|semanal(?:mente)?)`;
const NAMED_DAYS = whole(`${WEEKLY}|(?:${WEEKLY} )?(?:(?:on|les?|du|de|[na]as|as|aos|n[oa]|${EVERY}) )?(${DAY_NAME}(?:(?:[ /+-]| (?:and|et(?: les?)?|e|&|to|au|a) )${DAY_NAME})*)`);
const DAY_RANGE = new RegExp(`(${DAY_NAME})(?:-| (?:to|au|a) )(${DAY_NAME})\\b`, 'g');
const MONTHLY = whole(
  `(?:monthly|${EVERY} (?:month|mois|mes(?:es)?)|mensuel(?:le(?:ment)?)?|mensal(?:mente)?)(?: (?:(?:on|the|le|no|day|dia) )*(?:(\\d\\d?)(?:st|nd|rd|th|er|o)?|(last|dernier|ultimo)(?: (?:day|jour|dia))?))?`,
);
const TIME_LAST = whole(`(?:(.*?) )??(?:${AT} (${CLOCK}|\\d\\d?)|(${CLOCK}))`);
// Before the day, `12h` is a report's period.
const TIME_FIRST = whole(`(?:${AT} (${CLOCK}|\\d\\d?)|(?!\\d+h )(${CLOCK})) (.*)`);
const USUAL_TIME = { hour: 9, minute: 0 };
/** Later days are missing from some months. */
const LAST_SURE_DAY = 28;

function readClock(text: string): { hour: number; minute: number } | undefined {
  if (!/^\d/.test(text)) return { hour: /^(noon|midi|meio.dia)$/.test(text) ? 12 : 0, minute: 0 };
  const [, hours, minutes = 0] = /^(\d+)(?:[:.h](\d\d))?/.exec(text) ?? [];
  const half = /([ap])\.?m/.exec(text)?.[1];
  const [hour, minute] = [Number(hours), Number(minutes)];
  if (minute > 59 || (half ? hour < 1 || hour > 12 : hour > 23)) return undefined;
  return { hour: half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour, minute };
}

function weekdayOf(word: string): number {
  const name = word.replace(/[- ]feiras?$/, '');
  return WEEKDAYS.findIndex((names) => names.some((one) => name === one || name === `${one}s`)) + 1;
}

function readWeekdays(text: string): number[] {
  const days = new Set(text.split(/[ /+-]/).map(weekdayOf).filter(Boolean));
  for (const [, first = '', last = ''] of text.matchAll(DAY_RANGE)) {
    for (let day = weekdayOf(first); day !== weekdayOf(last); day = (day % 7) + 1) days.add(day);
  }
  return [...days].sort();
}

function readDays(text: string, time: typeof USUAL_TIME): Timing | undefined {
  if (text === '' || DAILY.test(text)) return { every: 'day', ...time };
  if (WORKDAYS.test(text)) return { every: 'week', weekdays: [1, 2, 3, 4, 5], ...time };
  if (WEEKENDS.test(text)) return { every: 'week', weekdays: [6, 7], ...time };
  const named = NAMED_DAYS.exec(text);
  if (named) return { every: 'week', weekdays: readWeekdays(named[1] ?? 'monday'), ...time };
  const [monthly, day = 1, last] = MONTHLY.exec(text) ?? [];
  return monthly && Number(day) >= 1 && Number(day) <= LAST_SURE_DAY ? { every: 'month', day: last ? 'last' : Number(day), ...time } : undefined;
}

/** Reads `daily 9:00`, `monday 8:30`, `tous les lundis à 8h30`, `dias úteis às 9h` and the like. */
export function readTiming(typed: string): Timing | undefined {
  const text = fold(typed.replaceAll(',', ' '));
  if (!text) return undefined;
  const [hourly, minute = 0] = HOURLY.exec(text) ?? [];
  if (hourly) return Number(minute) < 60 ? { every: 'hour', minute: Number(minute) } : undefined;
  const [last, first] = [TIME_LAST.exec(text), TIME_FIRST.exec(text)];
  const [days = '', clock] = last ? [last[1], last[2] ?? last[3]] : first ? [first[3], first[1] ?? first[2]] : [text];
  const time = clock === undefined ? USUAL_TIME : readClock(clock);
  return time && readDays(days, time);
}

const LONGEST_WORDS = 16;
const SPELLED_OUT = ['daily', 'weekly', 'monthly', 'hourly', 'weekdays', ...WEEKDAYS.flat().filter((name) => name.length > 4)];

/** Takes the longest run of words that is a schedule out of a line. Of equals, the last is taken. */
export function takeTiming(words: string[]): { timing: Timing; start: number; end: number } | undefined {
  for (let length = Math.min(words.length, LONGEST_WORDS); length > 0; length--) {
    for (let start = words.length - length; start >= 0; start--) {
      const run = words.slice(start, start + length).join(' ');
      // Alone, `12h` is a period.
      const timing = /^\d+h$/.test(run) && words.length > 1 ? undefined : readTiming(run);
      if (timing) return { timing, start, end: start + length };
    }
  }
  return undefined;
}

/** The word of a schedule that this may be a slip for. */
export function nearestTimeWord(word: string): string | undefined {
  return word.length > 3 ? nearest(word, SPELLED_OUT) : undefined;
}
