import { expect, test } from 'vitest';
import { buckets, dayOf, parsePeriod } from '../../src/model/period.ts';

// Tuesday 31 March 2026, 00:30 in Paris, two days after the clocks went forward.
const NOW = Date.parse('2026-03-30T22:30:00Z');
const bounds = (span) => [span.start, span.end].map((time) => new Date(time).toISOString().slice(0, 16));
const paris = (text) => parsePeriod(text, NOW, 'Europe/Paris');

test.each([
  ['24h', '2026-03-29T22:30', '2026-03-30T22:30'],
  ['today', '2026-03-30T22:00', '2026-03-31T22:00'],
  ['Yesterday', '2026-03-29T22:00', '2026-03-30T22:00'],
  ['7d', '2026-03-24T23:00', '2026-03-31T22:00'],
  ['12mo', '2025-03-31T22:00', '2026-03-31T22:00'],
  ['2022', '2021-12-31T23:00', '2022-12-31T23:00'],
  ['2022-05', '2022-04-30T22:00', '2022-05-31T22:00'],
  ['2026-03-29', '2026-03-28T23:00', '2026-03-29T22:00'],
  ['2022-05-01..2022-06-15', '2022-04-30T22:00', '2022-06-15T22:00'],
])('%s in Paris runs from %s to %s UTC', (text, ...expected) => {
  expect(bounds(paris(text))).toEqual(expected);
});

test.each(['0d', '7', '2022-13', '2022-02-30', '2022-06-15..2022-05-01', '2022..', 'soon', ''])('"%s" is no period', (text) => {
  expect(paris(text)).toBeUndefined();
});

test('the period before a month is the whole month before', () => {
  expect(bounds(paris('2024-03').before)).toEqual(['2024-01-31T23:00', '2024-02-29T23:00']);
});

test('the period before an unfinished one is cut at the same point', () => {
  expect(bounds(paris('7d').before)).toEqual(['2026-03-17T23:00', '2026-03-23T23:30']);
});

test('weeks start on Monday', () => {
  expect(buckets(paris('2024-01-07..2024-01-15'), 'week', 'Europe/Paris').map((week) => dayOf(week.start, 'Europe/Paris'))).toEqual(['2024-01-01', '2024-01-08', '2024-01-15']);
});

test('days stay whole where a clock change skips midnight', () => {
  const zone = 'America/Sao_Paulo';
  expect(buckets(parsePeriod('2017-10-14..2017-10-16', NOW, zone), 'day', zone).map(bounds)).toEqual([
    ['2017-10-14T03:00', '2017-10-15T03:00'],
    ['2017-10-15T03:00', '2017-10-16T02:00'],
    ['2017-10-16T02:00', '2017-10-17T02:00'],
  ]);
});
