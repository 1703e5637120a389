import { expect, test } from 'vitest';
import { killRepeatedly } from '../support/kills/harness.js';
import { differences } from '../support/kills/snapshot.js';

// `node bench/kills.js` runs every scenario, with more kills.
test.each([
  ['crawl of Discourse', 3],
  ['import, shuffled, with ids', 2],
  ['stream of SSE', 2],
  ['migration from format 1', 1],
])('%s: after %i SIGKILLs, a restart ends as an unbroken run does', { timeout: 240_000 }, async (name, kills) => {
  const outcome = await killRepeatedly(name, kills, 10);
  expect(outcome.hits).toHaveLength(kills);
  expect(outcome.differences).toEqual([]);
});

test('the comparison sees a line that is lost, doubled or changed', () => {
  const unbroken = { same: ['a'], lost: ['a', 'b'], doubled: ['a'], changed: ['a', 'b'] };
  expect(differences(unbroken, { same: ['a'], lost: ['a'], doubled: ['a', 'a'], changed: ['a', 'c'] })).toEqual([
    { part: 'lost', expected: 'b', found: undefined },
    { part: 'doubled', expected: undefined, found: 'a' },
    { part: 'changed', expected: 'b', found: 'c' },
  ]);
});
