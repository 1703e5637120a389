import { expect, test } from 'vitest';
import { buckets, parsePeriod } from '../../src/model/period.ts';
import { cases } from '../support/generate.js';

const DAY = 86_400_000;
/** Among them, zones whose clocks skip midnight, repeat it, or move by half an hour. */
const ZONES = ['UTC', 'Europe/Paris', 'America/Sao_Paulo', 'America/Havana', 'Atlantic/Azores', 'Asia/Beirut', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Kiritimati'];
const FORMATS = Object.fromEntries(ZONES.map((timeZone) => [timeZone, new Intl.DateTimeFormat('sv', { timeZone })]));
const dayAt = (time, zone) => FORMATS[zone].format(time);
const shifted = (day, days) => new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
/** The days on either side of a span's two ends, by the runtime's own calendar. */
const edges = ({ start, end }, zone) => [start - 1, start, end - 1, end].map((time) => dayAt(time, zone));
const edgesOf = (first, last) => [shifted(first, -1), first, last, shifted(last, 1)];
/** Half are Sundays of the months when clocks change. */
function anyDay({ int, pick, chance }) {
  if (chance(0.5)) return shifted('2012-01-01', int(0, 4400));
  const day = new Date(Date.UTC(int(2012, 2024), pick([1, 2, 9, 10]), pick([7, 21, 31])));
  return shifted(day.toISOString(), -day.getUTCDay());
}

test('a range of days runs from the first instant of one to the last of the other', () => {
  for (const dice of cases(600)) {
    const [zone, [first, last]] = [dice.pick(ZONES), [anyDay(dice), anyDay(dice)].sort()];
    const text = first + dice.pick(['..', ' .. ', '...', '…']) + last;
    expect(edges(parsePeriod(text, Date.parse(anyDay(dice)), zone), zone), `${text} in ${zone}`).toEqual(edgesOf(first, last));
  }
});

test('the last days end with today, and their buckets are those days', () => {
  for (const dice of cases(400)) {
    const [zone, count, now] = [dice.pick(ZONES), dice.pick([1, 2, 7, 8]), Date.parse(anyDay(dice)) + dice.int(0, 2 * DAY)];
    const [period, today] = [parsePeriod(`${count}d`, now, zone), dayAt(now, zone)];
    const about = `${count}d at ${new Date(now).toISOString()} in ${zone}`;
    const days = Array.from({ length: count }, (_, index) => shifted(today, index + 1 - count));
    expect(edges(period, zone), about).toEqual(edgesOf(days[0], today));
    expect(buckets(period, 'day', zone).map((span) => edges(span, zone)), about).toEqual(days.map((day) => edgesOf(day, day)));
  }
});

test('a mangled period is refused, or is a span that follows the one before it', () => {
  let read = 0;
  for (const { pick, mutate, int } of cases(3000)) {
    const text = mutate(pick(['24h', '7d', '2w', '12mo', '1y', '2022', '2022-05', '2024-02-29', '2022-05-01..2022-06-15', '1000..9999']), [...'0123456789-.dhy ', '..', 'mo', '\u0000'], 1);
    const period = parsePeriod(text, int(1.5e12, 1.8e12), pick(ZONES));
    if (!period) continue;
    read++;
    const times = [period.before.start, period.before.end, period.start, period.end];
    expect(times.every(Number.isSafeInteger) && period.start < period.end, text).toBe(true);
    expect(times, text).toEqual(times.toSorted((a, b) => a - b));
  }
  expect(read).toBeGreaterThan(100);
});
