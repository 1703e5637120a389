import { expect, test, vi } from 'vitest';
import { measuresChart } from '../../charts/measures.ts';
import { T0, withEvents } from '../support/events.js';
import { isPng } from '../support/helpers.js';
import { seeded } from '../support/seeded.js';

vi.mock('../../charts/measures.ts', { spy: true });

const short = (rows) => rows.map((row) => row.replace(/2024-05-15T|\.000Z/g, ''));

test('tumbling windows start at multiples of their size, hold their start but not their end, and take late events', async () => {
  const { csv, ask } = withEvents({ a: [{ s: 3 }, { s: 10 }, { s: 45 }, { s: 9.999 }] });
  expect(await csv('windows size:10s')).toEqual([
    'start|end|value',
    '2024-05-15T09:00:00.000Z|2024-05-15T09:00:10.000Z|2',
    '2024-05-15T09:00:10.000Z|2024-05-15T09:00:20.000Z|1',
    '2024-05-15T09:00:40.000Z|2024-05-15T09:00:50.000Z|1',
  ]);
  expect((await ask('windows 10s')).sentence).toBe('The busiest window has 2 posts: 15 May 2024, 09:00:00 to 09:00:10. 4 posts fall in 3 windows.');
});

test('sliding windows hold an event more than once, by group', async () => {
  const { csv } = withEvents({ a: [{ s: 1, lang: 'fr', length: 10 }, { s: 6, lang: 'fr', length: 20 }, { s: 7, lang: 'en', length: 5 }] });
  expect(short(await csv('windows size:10s slide:5s by:lang measure:avg(length)'))).toEqual([
    'start|end|lang|value', '08:59:55|09:00:05|fr|10', '09:00:00|09:00:10|en|5', '09:00:00|09:00:10|fr|15', '09:00:05|09:00:15|en|5', '09:00:05|09:00:15|fr|20',
  ]);
});

test('days are aligned to the epoch, whatever the time zone', async () => {
  expect((await withEvents({ a: [{}] }, { zone: 'Asia/Kolkata' }).rows('windows size:1d'))[1][0]).toBe('2024-05-15T00:00:00.000Z');
});

test('the CSV has every window unless a limit keeps the latest', async () => {
  const { csv } = withEvents({ a: Array.from({ length: 60 }, (_, index) => ({ s: index >> 1, k: index % 2 })) });
  expect(await csv('windows size:1s')).toHaveLength(31);
  expect(short(await csv('windows size:1s by:k limit:1'))).toEqual(['start|end|k|value', '09:00:29|09:00:30|0|1', '09:00:29|09:00:30|1|1']);
});

test('without a size, the spread of the posts picks one', async () => {
  expect((await withEvents({ a: [{ s: 0 }, { s: 3000 }] }).ask('windows')).title).toContain('in windows of 30s');
});

test('join sets the second source beside the same window and group', async () => {
  const { csv } = withEvents({
    heart: [{ s: 2, author: 'z', bpm: 1 }, { s: 2, author: 'a', bpm: 60 }, { s: 3, author: 'a', bpm: 70 }, { s: 12, author: 'b', bpm: 90 }],
    motion: [{ s: 1, author: 'a', x: 2 }, { s: 1, author: 'b', x: 3 }, { s: 11, author: 'b', x: 4 }],
  });
  expect(short(await csv('windows source:motion size:10s by:author measure:avg(x) join:heart join_measure:avg(bpm)'))).toEqual([
    'start|end|author|value|heart', '09:00:00|09:00:10|a|2|65', '09:00:00|09:00:10|b|3|', '09:00:10|09:00:20|b|4|90',
  ]);
  expect(short(await csv('windows size:1m'))).toEqual(['start|end|value|source', '09:00:00|09:01:00|4|heart', '09:00:00|09:01:00|3|motion']);
});

test('a few events over years give a few rows, and a chart', async () => {
  const { files } = await withEvents({ a: ['2009-01-01', '2016-01-01', '2024-01-01'].map((day) => ({ time: Date.parse(day) })) }).ask('windows size:1s period:all', { tablesOnly: false });
  expect(isPng(files[0].data)).toBe(true);
  expect(files[0].alt).toContain('3 posts fall in 3 windows');
});

test.each(['size:10m slide:1ms', 'size:1m slide:1ms by:k'])('%s is refused with a shape that works', async (options) => {
  const { refusal, rows } = withEvents({ a: [1, 2, 3].map((k) => ({ k, s: k })) });
  const [, works] = /too many windows.* Use (size:\w+ slide:\w+)/.exec(await refusal(`windows ${options}`));
  expect((await rows(`windows ${options.replace(/size:\w+ slide:\w+/, works)}`)).length).toBeGreaterThan(150);
});

test.each([
  ['size:0s', 'length of time'], ['size:10', 'length of time'], ['size:0.5ms', 'length of time'], ['size:99999999w', 'length of time'],
  ['size:5s slide:10s', 'Did you mean size:10s slide:5s?'], ['slide:5s', 'needs "size:"'],
])('%s is refused', async (options, why) => {
  expect(await withEvents({ a: [{}] }).refusal(`windows ${options}`)).toContain(why);
});

test.each(['by:k', 'by:k measure:avg(x),count', 'measure:max(x)'])('%s is drawn', async (options) => {
  const { files, notes } = await withEvents({ a: Array.from({ length: 40 }, (_, s) => ({ s, k: s % 8, x: -1 })) }).ask(`windows size:5s ${options}`, { tablesOnly: false });
  expect([notes, isPng(files[0].data)]).toEqual([[], true]);
});

test.each([[10, 10], [10, 5], [10, 3], [7, 4], [60, 1], [13, 12], [100, 7]])('windows of %i ms every %i ms equal a filter of the events for each', async (size, slide) => {
  const random = seeded(size * 100 + slide);
  const origin = size % 2 ? -300 : T0;
  const events = Array.from({ length: 120 }, () => ({ time: origin + Math.floor(random() ** 3 * 900), k: random() < 0.7 ? 'p' : 'q', x: random() < 0.2 ? null : Math.floor(random() * 64) / 4 - 8 }));
  const expected = [];
  for (let start = Math.floor((origin - size) / slide) * slide; start < origin + 900; start += slide) {
    for (const k of ['p', 'q']) {
      const within = events.filter((event) => event.k === k && event.time >= start && event.time < start + size);
      const xs = within.flatMap(({ x }) => x ?? []);
      const figures = xs.length ? [xs.reduce((a, b) => a + b) / xs.length, Math.min(...xs), Math.max(...xs)] : ['', '', ''];
      if (within.length) expected.push([new Date(start).toISOString(), new Date(start + size).toISOString(), k, within.length, ...figures].join('|'));
    }
  }
  const { csv } = withEvents({ a: events });
  expect((await csv(`windows size:${size}ms slide:${slide}ms by:k measure:count,avg(x),min(x),max(x) period:all`)).slice(1)).toEqual(expected);
  expect((await csv(`windows size:${size}ms slide:${slide}ms by:k period:all`)).slice(1)).toEqual(expected.map((row) => row.split('|').slice(0, 4).join('|')));
});

test("the windows that reach past a stream's last event are hollow, whatever the filter", async () => {
  const { ask, db } = withEvents({ a: [0, 4, 8, 12, 16, 21].map((s) => ({ s, x: s })) });
  db.run("UPDATE sources SET type = 'jsonl', cursor = ?", JSON.stringify({ stream: { upToDateAt: T0 + 600_000 } }));
  const hollow = async (line) => (await ask(line), measuresChart.mock.lastCall[2][0].lines[0].map(({ partial }) => partial));
  // They start at -5, 0, 5, 10, 15 and 20 seconds.
  expect(await hollow('windows size:10s slide:5s')).toEqual([false, false, false, false, true, true]);
  expect(await hollow('windows size:10s slide:5s where:x<13')).toEqual([false, false, false, false]);
});
