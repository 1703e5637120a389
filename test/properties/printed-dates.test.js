import { expect, test } from 'vitest';
import { toMoment } from '../../src/sources/dates/moment.ts';
import { findDates, readDate } from '../../src/sources/dates/printed.ts';
import { AWKWARD, cases, unlessStuck } from '../support/generate.js';

const now = Date.parse('2024-03-13T12:00:00Z');
const ORDERS = { 'en-US': 'mdy', 'en-GB': 'dmy', fr: 'dmy', 'pt-BR': 'dmy', de: 'dmy', es: 'dmy' };
// Neither zone changes its clocks, so no hour comes twice.
const FORMATS = Object.entries(ORDERS).flatMap(([locale, order]) =>
  ['full', 'long', 'medium', 'short'].flatMap((dateStyle) =>
    ['UTC', 'Asia/Kolkata'].map((zone) => ({ order, zone, format: new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: 'medium', timeZone: zone }) })),
  ),
);
const anyTime = ({ int }) => int(Date.UTC(1995, 0) / 1000, now / 1000) * 1000;

test('a date that the runtime prints, in six locales and four lengths, is read back', () => {
  for (const dice of cases(3000)) {
    const [{ order, zone, format }, time] = [dice.pick(FORMATS), anyTime(dice)];
    const printed = readDate(format.format(time));
    expect(printed && toMoment(printed, { zone, now, order })?.time, format.format(time)).toBe(time);
  }
});

test('so is one that it prints as a time ago', () => {
  const UNITS = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };
  for (const { pick, int } of cases(300)) {
    const [[unit, ms], count] = [pick(Object.entries(UNITS)), int(1, 59)];
    const text = new Intl.RelativeTimeFormat(pick(Object.keys(ORDERS))).format(-count, unit);
    const printed = readDate(text);
    expect(printed && toMoment(printed, { zone: 'UTC', now }).time, text).toBe(now - count * ms);
  }
});

test('the dates found in mangled text lie in it, in order and apart, and each is a time or nothing', () => {
  let found = 0;
  for (const dice of cases(2000)) {
    const sound = dice.some(1, 3, () => dice.pick([dice.pick(FORMATS).format.format(anyTime(dice)), 'yesterday at 9:05 pm', '3 hours ago', '2019-04-17T07:14:22.5+01:00'])).join(' ');
    const text = dice.mutate(sound, [...AWKWARD, ...'0123456789']).replace(/\s+/g, ' ');
    const dates = findDates(text);
    const bounds = [0, ...dates.flatMap(({ start, end }) => [start, end]), text.length];
    expect(bounds, text).toEqual(bounds.toSorted((a, b) => a - b));
    for (const { time, between } of dates.flatMap((date) => toMoment(date, { zone: 'Europe/Paris', now, order: dice.pick(['dmy', 'mdy', 'ymd', undefined]) }) ?? [])) {
      expect(Number.isSafeInteger(time) && between[0] <= time && time < between[1], text).toBe(true);
      found++;
    }
  }
  expect(found).toBeGreaterThan(1000);
});

test.each(['1', '1 ', '1-', '-', ', ', 'mon ', '1 h ', '1:11.'])('a long run of "%s" hides no date, and is read without endless backtracking', (unit) => {
  expect(unlessStuck(() => findDates(`1${unit.repeat(20_000)} x 2020-05-01`)).at(-1).day).toEqual({ kind: 'named', year: 2020, month: 5, day: 1 });
});
