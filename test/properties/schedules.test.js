import { expect, test } from 'vitest';
import { readTiming } from '../../commands/parts/plain-time.ts';
import { splitSubscription } from '../../commands/parts/subscription-line.ts';
import { createSay } from '../../src/i18n/index.ts';
import { UsageError } from '../../src/model/errors.ts';
import { cronProblem } from '../../src/model/slots.ts';
import { AWKWARD, cases, unlessStuck } from '../support/generate.js';

const context = { say: createSay('UTC') };
const WORDS = {
  en: { daily: 'every day', every: 'every', and: 'and', at: 'at', monthly: 'monthly on the' },
  fr: { daily: 'tous les jours', every: 'chaque', and: 'et', at: 'à', monthly: 'chaque mois le' },
  pt: { daily: 'todos os dias', every: 'toda', and: 'e', at: 'às', monthly: 'todo mês no dia' },
};
/** The runtime's name for it. 2024 began on a Monday. */
const weekday = (day, language) => new Date(Date.UTC(2024, 0, day)).toLocaleDateString(language, { weekday: 'long', timeZone: 'UTC' });

/** A schedule in words, and the cron expression that it means. */
function anySchedule({ pick, int, some }) {
  const [language, { daily, every, and, at, monthly }] = pick(Object.entries(WORDS));
  const [hour, minute, date, days] = [int(0, 23), int(0, 59), int(1, 28), [...new Set(some(1, 4, () => int(1, 7)))]];
  const minutes = String(minute).padStart(2, '0');
  const clock = pick([`${hour}:${minutes}`, `${hour}h${minutes}`, `${hour % 12 || 12}:${minutes}${pick(['', ' '])}${hour < 12 ? 'am' : 'PM'}`]);
  const [when, fields] = pick([
    [daily, '* * *'],
    [`${monthly} ${date}`, `${date} * *`],
    [`${every} ${days.map((day) => weekday(day, language)).join(pick([', ', ` ${and} `]))}`, `* * ${days.toSorted()}`],
  ]);
  return { text: pick([`${when} ${at} ${clock}`, `${when} ${clock}`, `${at} ${clock} ${when}`]), cron: `${minute} ${hour} ${fields}` };
}

test('a schedule in any of the languages is told from its report and its zone', () => {
  for (const dice of cases(300)) {
    const { text, cron } = anySchedule(dice);
    const report = dice.pick([['digest'], ['top-users', 'period:7d'], ['top-topics', 'forum:"Monday at 9"'], ['search', 'rye']]);
    const zone = dice.pick([undefined, 'America/Sao_Paulo']);
    const line = [...report, text, zone ?? ''].join(' ');
    expect(splitSubscription(line, context), line).toMatchObject({ report, cron, zone });
  }
});

test('a mangled schedule is refused clearly, or gives one that can run', () => {
  const outcomes = new Set();
  for (const dice of cases(500)) {
    const sound = dice.pick([`digest ${anySchedule(dice).text}`, `digest ${anySchedule(dice).text}`, '*/5 9-17 * * 1,2', 'digest cron:"0 9 L * *" tz:UTC']);
    const line = dice.mutate(sound, [...AWKWARD, ...'0123456789']);
    let cron;
    try {
      ({ cron } = splitSubscription(line, context));
    } catch (error) {
      expect(error, line).toBeInstanceOf(UsageError);
    }
    if (cron) expect(cronProblem(cron), line).toBeUndefined();
    outcomes.add(cron ? 'read' : 'refused');
  }
  expect(outcomes.size).toBe(2);
});

test.each(['tues-', 'thurs/', 'mon ', 'segunda-feira-', 'on ', 'a '])('a long run of "%s" that comes to nothing is refused without endless backtracking', (unit) => {
  for (const opening of ['', 'weekly ', 'monthly ']) expect(unlessStuck(() => readTiming(`${opening}${unit.repeat(130)}x`))).toBeUndefined();
});
