import { expect, test } from 'vitest';
import { trendingIn } from '../../src/analysis/trending-posts.ts';
import { DemoForum } from '../../src/demo/forum.ts';
import { THEMES } from '../../src/demo/themes.ts';
import { DAY } from '../../src/model/time.ts';
import { grouping } from '../support/grouped.js';

// What is generated depends on the day of the week that it starts on.
const DAYS = [0, 2, 4].map((day) => Date.parse('2024-05-13T12:00Z') + day * DAY);
const postsAt = (now) => new DemoForum(now, 'UTC').postsUntil(now);

test.each(DAYS)('a minority of topics are loops, and the largest subjects are the themes (%i)', (now) => {
  const forum = grouping();
  const topics = forum.group(postsAt(now).filter(({ number }) => number === 1).map(({ topic, text }) => ({ title: topic.title, text })));
  const share = topics.filter(({ loop_id }) => loop_id !== null).length / topics.length;
  expect(share).toBeGreaterThan(0.08);
  expect(share).toBeLessThan(0.25);
  const labels = forum.db.all('SELECT label FROM subjects JOIN groupings ON subject_id = id GROUP BY id ORDER BY count(*) DESC LIMIT 8').map(({ label }) => label);
  expect(THEMES.map(({ name }) => name)).toEqual(expect.arrayContaining(labels));
});

test.each(DAYS)('the crazes are trending over the last 30 days (%i)', (now) => {
  const authors = new Map();
  const posts = postsAt(now).map(({ time, author, text, topic, number }) => {
    if (!authors.has(author)) authors.set(author, authors.size);
    return { time, author: authors.get(author), topic: topic.id, title: number === 1 ? topic.title : null, text, code: [], url: null };
  });
  const terms = trendingIn(posts.filter(({ time }) => time >= now - 30 * DAY), posts.filter(({ time }) => time < now - 30 * DAY)).map(({ term }) => term.toLowerCase());
  expect(terms).toEqual(expect.arrayContaining(['panettone', 'market']));
});
