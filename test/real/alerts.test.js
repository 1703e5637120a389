// The Urho3D forum replayed through the spike and sentiment alerts, a poll at a time. It prints each figure.
import { writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';
import { replay } from '../support/replay.js';
import { seeded } from '../support/seeded.js';
import { DAY } from '../support/team.js';
import { sharedFile } from './shared.js';

const { readLines } = await import(sharedFile('tools/mirrors.mjs'));
afterEach(() => void vi.useRealTimers());

/** The archive dates the posts that were moved from an earlier board to the minutes of the move. */
const FROM = Date.parse('2017-02-01');

async function scoredPosts() {
  const { folder, run } = install({});
  const posts = readLines('discourse/urho3d-topics.jsonl.gz').flatMap((topic) => topic.posts.filter((post) => post.post_type === 1 && !post.hidden && Date.parse(post.created_at) >= FROM));
  const ownWords = (html) => html.replace(/<(aside|pre|code)[^]*?<\/\1>/g, ' ').replace(/<[^>]*>/g, ' ');
  writeFileSync(`${folder}/posts.jsonl`, posts.map(({ id, created_at: time, username: author, cooked }) => JSON.stringify({ id, time, author, text: ownWords(cooked), lang: 'en' })).join('\n'));
  expect((await run('import', 'posts.jsonl', '--source', 'urho')).code).toBe(0);
  const scored = readJsonLines((await run('export', 'posts', '--format', 'jsonl')).stdout);
  return scored.map(({ time, author, prob_pos }) => ({ time: Date.parse(time), by: author, score: prob_pos ?? undefined })).sort((a, b) => a.time - b.time);
}

test('a real forum raises few alerts, and hardly any on sentiment once its scores are shuffled', { timeout: 900_000 }, async () => {
  const posts = await scoredPosts();
  const start = FROM + 56 * DAY;
  const years = (posts.at(-1).time - start) / (365 * DAY);
  const random = seeded(1);
  const scores = posts.map(({ score }) => [random(), score]).sort(([a], [b]) => a - b);
  const asItWas = await replay(vi, posts, start, ['spike', 'sentiment']);
  const shuffled = await replay(vi, posts.map((post, index) => ({ ...post, score: scores[index][1] })), start, ['sentiment']);
  const described = (swings) => swings.map(({ start: from, value, usual }) => `${new Date(from).toISOString().slice(0, 13)} ${value.toFixed(2)} against ${usual.toFixed(2)}`);
  console.info({ posts: posts.length, years, spikes: described(asItWas.spike), falls: described(asItWas.sentiment), shuffled: described(shuffled.sentiment) });
  expect(Math.max(asItWas.spike.length, asItWas.sentiment.length) / years).toBeLessThan(4);
  expect(shuffled.sentiment.length / years).toBeLessThan(1);
});
