import { expect, onTestFinished, test, vi } from 'vitest';
import { PausedError, RefusedError } from '../../../src/collect/http-errors.ts';
import { Deadline } from '../../../src/collect/stream/deadline.ts';
import { Retries } from '../../../src/collect/stream/retry.ts';

const [CUT, REFUSAL] = [new Error('cut'), new RefusedError('no')];

test('refusals and other failures each double their own wait, up to a ceiling', () => {
  const retries = new Retries();
  const after = (...causes) => causes.map((cause) => retries.after(cause, 0).when);
  expect(after(...Array(9).fill(CUT))).toEqual(['in 0.5 s', 'in 1 s', 'in 2 s', 'in 4 s', 'in 8 s', 'in 16 s', 'in 32 s', 'every 60 s', 'every 60 s']);
  expect(after(...Array(7).fill(REFUSAL))).toEqual(['in 60 s', 'in 2 min', 'in 4 min', 'in 8 min', 'in 16 min', 'in 32 min', 'every 60 min']);
  retries.reset();
  expect(after(REFUSAL, CUT, new PausedError(600_000))).toEqual(['in 60 s', 'in 0.5 s', 'in 10 min']);
});

test.each([
  ['counts from when the stream is read', (deadline) => deadline.reading(), 2000],
  ['ends a connection that is never made a minute late', () => {}, 57_000],
  ['allows no second attempt once it has passed', (deadline) => deadline.disconnected(), 0],
])('a deadline %s', (_, afterFiveSeconds, leftMs) => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => vi.useRealTimers());
  let endedAt;
  const deadline = new Deadline(2000, () => (endedAt ??= Date.now()));
  deadline.start();
  deadline.connecting();
  vi.advanceTimersByTime(5000);
  afterFiveSeconds(deadline);
  vi.runAllTimers();
  expect(endedAt).toBe(5000 + leftMs);
});
