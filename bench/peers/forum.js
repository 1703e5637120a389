import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { seeded } from '../../test/support/seeded.js';
import { generateTitles } from '../titles.js';

const DAY = 86_400_000;
const YEARS = 11;
const POSTS_PER_TOPIC = 10;
const ONE_TIME_SHARE = 0.05;
const FORUMS = ['General', 'Help', 'Showcase', 'News', 'Hardware', 'Software', 'Games', 'Music', 'Market', 'Events', 'Jobs', 'Meta'];

export const COLUMNS = ['id', 'time', 'author', 'topic_id', 'topic', 'forum', 'text'];

/**
 * A generated forum of 11 years up to `end`, oldest first, that grows to three times its first pace. Regulars post by Zipf's law, and one
 * post in twenty is by someone who never posts again. Most replies go to recent topics, and some to a few that never die.
 */
export function* generateForum(posts, end, seed = 1) {
  const random = seeded(seed);
  const zipf = (size) => Math.floor((size + 1) ** random()) - 1;
  const titles = generateTitles(Math.ceil(posts / POSTS_PER_TOPIC), seed);
  const forums = [];
  const length = YEARS * 365.25 * DAY;
  for (let id = 1; id <= posts; id++) {
    const time = Math.floor(end - length + (length * (Math.sqrt(1 + (8 * (id - random())) / posts) - 1)) / 2);
    const opens = forums.length === 0 || (forums.length < titles.length && random() < 1 / POSTS_PER_TOPIC);
    if (opens) forums.push(FORUMS[zipf(FORUMS.length)]);
    const topic = opens ? forums.length - 1 : random() < 0.03 ? zipf(forums.length) : Math.max(forums.length - 1 - zipf(2000), 0);
    const author = random() < ONE_TIME_SHARE ? `guest_${id}` : `member_${zipf(posts / 50)}`;
    const text = [0, 1].map(() => titles[Math.floor(random() * titles.length)]).join('. ');
    yield [id, time, author, topic + 1, titles[topic], forums[topic], text];
  }
}

export function* inBatches(rows, size) {
  let batch = [];
  for (const row of rows) {
    if (batch.push(row) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length) yield batch;
}

/** No generated text holds a quote or a comma. */
export function writeForum(file, rows) {
  return pipeline(function* () {
    yield `${COLUMNS.join()}\n`;
    for (const batch of inBatches(rows, 5000)) yield batch.map(([id, time, ...rest]) => `${[id, new Date(time).toISOString(), ...rest].join()}\n`).join('');
  }, createWriteStream(file));
}
