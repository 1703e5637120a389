import { expect, test } from 'vitest';
import { T0, withEvents } from '../support/events.js';

const ERROR = { time: T0, message: 'cut' };

test.each([
  [{ connected: true, upToDateAt: T0, error: { ...ERROR, current: false } }, 'under way'],
  [{ upToDateAt: T0 }, 'stopped (last connected on 15 May 2024, 09:00)'],
  [{ upToDateAt: T0, error: { ...ERROR, current: true } }, 'failing (last connected on 15 May 2024, 09:00)'],
  [{ upToDateAt: null, error: { ...ERROR, current: true } }, 'failing (never connected)'],
])('a stream has a state in place of a last success: %#', async (state, value) => {
  const { ask, db } = withEvents({ a: [{}] });
  db.run("UPDATE sources SET type = 'jsonl', cursor = ?", JSON.stringify({ stream: { connected: false, rate: 0, lagMs: null, eventAt: null, validUntil: 9e15, ...state } }));
  expect((await ask('status')).sections[0].rows[0]).toMatchObject({ label: 'Collection', value });
});

test('growth is worded as an estimate', async () => {
  const { ask, db } = withEvents({ a: [{}] });
  db.run('INSERT INTO disk_use VALUES (?, 0)', Date.now() - 120_000);
  expect((await ask('status')).sections.at(-1).sentence).toMatch(/^The warehouse takes \d+ kB\. At its pace since .*, it would grow by about \d+ MB a day\.$/);
});
