// What people really type to set a bot up.
import { afterEach, expect, test, vi } from 'vitest';
import { sinceSlotBefore } from '../../src/model/slots.ts';
import { searchable } from '../support/searchable.js';
import { DAY, HOUR, runFor, team } from '../support/team.js';

afterEach(() => void vi.useRealTimers());

test.each([
  ['0 9 * * *', '2026-03-30T07:00Z', 'yesterday'],
  ['0 9 * * 1', '2026-03-30T07:00Z', '2026-03-23..2026-03-29'],
  ['0 9 * * 1,2,3,4,5', '2026-03-30T07:00Z', '2026-03-27..2026-03-29'],
  ['0 9 1 * *', '2026-03-01T08:00Z', '2026-02'],
  ['0 9 15 * *', '2026-03-15T08:00Z', '2026-02-15..2026-03-14'],
  ['30 * * * *', '2026-03-15T08:30Z', '1h'],
])('a digest on "%s", due at %s, covers %s', (cron, dueAt, period) => {
  expect(sinceSlotBefore(cron, Date.parse(dueAt), 'Europe/Paris')).toBe(period);
});

test("a weekday digest gives Monday the weekend's posts", async () => {
  vi.useFakeTimers({ now: Date.parse('2026-06-05T12:00Z') });
  const { ask, collect, start, sent } = team();
  collect([{ time: Date.now() }, { time: Date.now() - DAY }, { time: Date.now() + DAY }]);
  expect((await ask('subscribe weekdays 9am')).sentence).toContain('goes to this channel');
  const deliveries = start();
  await runFor(vi, deliveries, 3 * DAY, HOUR);
  await deliveries.stop();
  expect(sent).toMatchObject([{ title: expect.stringContaining('5 – 7 Jun'), sentence: expect.stringContaining('2 posts') }]);
});

test.each([
  ['subscribe daily 9am EST', 'timezone:'],
  ['subscribe daily 9:00 Paris time', 'timezone:'],
  ['alert spike 200%', 'alert spike 3x'],
  ['alert spike in Bread', 'forum:NAME'],
  ['alert off', 'unsubscribe'],
  ['alert delete 3', 'unsubscribe'],
])('"%s" sets nothing up, and tells of %s', async (line, hint) => {
  const { ask, warehouse } = team();
  expect(await ask(line)).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining(hint) });
  expect(await warehouse.subscriptions()).toEqual([]);
});

test.each([
  ['keyword "data loss" "slow site"', 'data loss, slow site', false],
  ['keyword crash or bug', 'crash, bug', false],
  ['keyword “now or never”', 'now or never', false],
  ['keyword refund money back', 'refund money back', true],
  ['keyword stop', 'stop', false],
])('"alert %s" watches %s', async (typed, words, isWarned) => {
  const { ask, warehouse, collect } = team();
  collect([{}]);
  expect((await ask(`alert ${typed}`)).notes.some((note) => note.includes('one phrase'))).toBe(isWarned);
  expect((await warehouse.subscriptions())[0].plan.words).toBe(words);
});

test('quotes make a phrase of a typed search, and a period among its words is offered as one', async () => {
  const { write, snippets, ask } = searchable();
  write({ posts: ['Rye flour', 'Flour of rye'].map((text, id) => ({ id: String(id), text, time: Date.parse('2025-01-05') })) });
  for (const words of ['"rye flour"', '“rye flour”']) expect(await snippets(words)).toEqual(['Rye flour']);
  expect(await snippets('text:"rye flour"')).toHaveLength(2);
  expect((await ask('search rye 2025-01')).followUps).toContain('search rye period:2025-01');
});

test('forget ends what follows the member, and names the spellings that it leaves', async () => {
  const { ask, collect, warehouse } = team();
  collect([{ by: 'ann' }, { by: 'Ann' }, { by: 'bob' }]);
  for (const line of ['subscribe user ann daily', 'alert keyword zap user:ann', 'subscribe top-topics user:bob daily']) await ask(line);
  expect((await ask('forget ann')).notes.slice(0, 2)).toEqual([expect.stringContaining('Ann (forum)'), expect.stringContaining('#1, #2')]);
  expect((await warehouse.subscriptions()).map(({ id }) => id)).toEqual([3]);
});

test('the source that cuts the history short is named', async () => {
  const { ask, collect, db } = team();
  for (const name of ['forum', 'young']) collect([{}], { name });
  db.run("UPDATE sources SET complete_from = ? WHERE name = 'young'", Date.now() - HOUR);
  expect((await ask('overview')).notes).toContainEqual(expect.stringContaining('That date comes from young'));
});
