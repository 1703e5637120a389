import { expect, test } from 'vitest';
import { logLikelihood, risingTerms } from '../../src/analysis/trending.ts';
import { seeded } from '../support/seeded.js';

/** Posts whose words, authors and topics all follow Zipf's law. Each topic also keeps to a few words of its own. */
function chatter(random, count, { words = 12 } = {}) {
  const zipf = (most) => Math.floor(most ** random());
  const posts = [];
  while (posts.length < count) {
    const topic = Math.floor(random() * 1e9);
    const own = [zipf(3000), zipf(3000), zipf(3000)];
    for (let left = zipf(30); left > 0; left--) {
      const terms = [...Array.from({ length: words }, () => zipf(3000)), ...own.filter(() => random() < 0.6)];
      posts.push({ author: zipf(500), topic, terms: [...new Set(terms.map((term) => `w${term}`))] });
    }
  }
  return posts.slice(0, count);
}
const saying = (term, count, who) => Array.from({ length: count }, (_, index) => ({ author: 1000 + index, topic: -index, terms: [term], ...who?.(index) }));
const risen = (recent, earlier) => risingTerms(recent, earlier).map(({ term }) => term);

test("G² is Dunning's", () => {
  // 2 × (30 ln(30 / 10) + 10 ln(10 / 30)) = 40 ln 3
  expect(logLikelihood(30, 10, 0.25)).toBeCloseTo(40 * Math.log(3));
  expect(logLikelihood(10, 30, 0.25)).toBeCloseTo(0);
});

test.each([
  ['the same volume', 400, 1600, {}],
  ['five times the volume', 2000, 1600, {}],
  ['a quiet day', 30, 3000, {}],
  ['longer posts', 400, 1600, { words: 18 }],
])('a flat forum with %s raises an alarm in at most one period of twenty', (_, now, before, options) => {
  const alarms = Array.from({ length: 20 }, (__, seed) => seeded(seed)).filter((random) => risen(chatter(random, now, options), chatter(random, before)).length);
  expect(alarms.length).toBeLessThanOrEqual(1);
});

test('a rare word that spreads beats a common one that has more posts', () => {
  const random = seeded(1);
  const recent = [...chatter(random, 385), ...saying('storm', 15)];
  const earlier = [...chatter(random, 1598), ...saying('storm', 2)];
  expect(recent.filter(({ terms }) => terms.includes('w1')).length).toBeGreaterThan(100);
  expect(risingTerms(recent, earlier)).toMatchObject([{ term: 'storm', posts: 15, authors: 15, topics: 15, expected: 0.5 }]);
});

test.each([
  ['one member, whom two others quote', (index) => (index > 1 ? { author: 7 } : {})],
  ['one long topic, and a stray mention', (index) => (index > 0 ? { topic: 7 } : {})],
])('a word repeated by %s does not rise', (_, who) => {
  const random = seeded(2);
  expect(risen([...chatter(random, 400), ...saying('storm', 100, who)], chatter(random, 2000))).toEqual([]);
});

test('a word that fell does not rise', () => {
  const random = seeded(3);
  expect(risen([...chatter(random, 400), ...saying('storm', 3)], [...chatter(random, 1200), ...saying('storm', 400)])).toEqual([]);
});

test.each([['topic'], ['author']])('where there is only one %s, a word can still rise', (unit) => {
  const random = seeded(4);
  const together = (posts) => posts.map((post) => ({ ...post, [unit]: 1 }));
  expect(risen(together([...chatter(random, 400), ...saying('storm', 30)]), together(chatter(random, 2000)))[0]).toBe('storm');
});
