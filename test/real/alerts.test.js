// The Urho3D forum replayed through the spike and sentiment alerts, a poll at a time. It prints each figure.
import { writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';
import { replay } from '../support/replay.js';
import { seeded } from '../support/seeded.js';
import { DAY, HOUR } from '../support/team.js';
import { sharedFile } from './shared.js';

const { readLines } = await import(sharedFile('tools/mirrors.mjs'));
afterEach(() => void vi.useRealTimers());

/** Two years, after the eight weeks that a spike is compared with. */
const [START, END] = [Date.parse('2019-01-01'), Date.parse('2021-01-01')];
const isKept = (time) => time >= START - 57 * DAY && time < END;

async function scoredPosts() {
  const { folder, run } = install({});
  const posts = readLines('discourse/urho3d-topics.jsonl.gz').flatMap((topic) => topic.posts.filter((post) => post.post_type === 1 && !post.hidden && isKept(Date.parse(post.created_at))));
  const ownWords = (html) => html.replace(/<(aside|pre|code)[^]*?<\/\1>/g, ' ').replace(/<[^>]*>/g, ' ');
  writeFileSync(`${folder}/posts.jsonl`, posts.map(({ id, created_at: time, username: author, cooked }) => JSON.stringify({ id, time, author, text: ownWords(cooked), lang: 'en' })).join('\n'));
  expect((await run('import', 'posts.jsonl', '--source', 'urho')).code).toBe(0);
  const scored = readJsonLines((await run('export', 'posts', '--format', 'jsonl')).stdout);
  return scored.map(({ time, author, prob_pos }) => ({ time: Date.parse(time), by: author, score: prob_pos ?? undefined })).sort((a, b) => a.time - b.time);
}

test("a real forum's spikes are its busiest hours, and its sentiment hardly falls once the scores are shuffled", { timeout: 900_000 }, async () => {
  const posts = await scoredPosts();
  const random = seeded(1);
  const scores = posts.map(({ score }) => [random(), score]).sort(([a], [b]) => a - b);
  const { spike: spikes, sentiment: falls } = await replay(vi, posts, START, ['spike', 'sentiment']);
  const shuffled = await replay(vi, posts.map((post, index) => ({ ...post, score: scores[index][1] })), START, ['sentiment']);
  console.info({ posts: posts.filter(({ time }) => time >= START).length, spikes: spikes.length, falls: falls.length, shuffled: shuffled.sentiment.length });

  const hours = new Map();
  for (const { time } of posts) if (time >= START) hours.set(time - (time % HOUR), (hours.get(time - (time % HOUR)) ?? 0) + 1);
  // The forum has under one post in a usual hour. A spike is told before its hour is over.
  expect(spikes.filter(({ start, value }) => value < 10 || value > hours.get(start))).toEqual([]);
  const busiest = [...hours].filter(([, count]) => count >= 15).map(([start]) => start);
  expect(busiest.length).toBeGreaterThan(5);
  expect(spikes.map(({ start }) => start)).toEqual(expect.arrayContaining(busiest));
  expect(shuffled.sentiment.length).toBeLessThan(2);
});
