// The built program against a loopback mirror of a real forum. Every expected count is made here, from the dump.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { cleanUps, readCsv, readJsonLines } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { sharedFile, sharedJson } from './shared.js';

const { readLines, startDiscourse } = await import(sharedFile('tools/mirrors.mjs'));
const ZONE = 'Europe/Paris';
const dump = readLines('discourse/urho3d-topics.jsonl.gz');
const localDay = new Intl.DateTimeFormat('sv-SE', { timeZone: ZONE });
const POSTS = dump.flatMap((topic) => topic.posts.filter((post) => post.post_type === 1 && !post.hidden).map((post) => ({ ...post, topic, day: localDay.format(new Date(post.created_at)) })));

function tally(posts, keyOf) {
  const counts = {};
  for (const post of posts) counts[keyOf(post)] = (counts[keyOf(post)] ?? 0) + 1;
  return counts;
}

async function mirrored({ cleanUp = onTestFinished, limitEvery, ...keys } = {}) {
  const mirror = await startDiscourse({ all: dump, limitEvery });
  cleanUp(mirror.close);
  const { run } = install({ timezone: ZONE, sources: { urho: sourceAt(mirror, keys) } }, cleanUp);
  return {
    mirror,
    csv: async (line) => readCsv((await run('ask', line, '--csv')).stdout),
    storedIds: async () => readJsonLines((await run('export', 'posts', '--format', 'jsonl')).stdout).map((post) => post.id).sort(),
    /** Gives the number of requests that it made. */
    async scrape() {
      mirror.requests.length = 0;
      expect((await run('scrape')).code).toBe(0);
      return mirror.requests.length;
    },
  };
}
const idsOf = (posts) => posts.map((post) => String(post.id)).sort();

describe('the whole forum', () => {
  const cleanUp = cleanUps();
  let site;
  beforeAll(async () => {
    site = await mirrored({ cleanUp, limitEvery: 300 });
    await site.scrape();
  });
  afterAll(() => cleanUp.run());

  test('is exactly 36,873 posts, in spite of 429s on the way', async () => {
    const ids = await site.storedIds();
    expect(ids).toHaveLength(36_873);
    expect(ids).toEqual(idsOf(POSTS));
  });

  describe.each([
    ['all', '0', '9'],
    ['2019', '2019-01-01', '2019-12-31'],
    ['2017-03-20..2017-11-02', '2017-03-20', '2017-11-02'],
  ])('for %s', (period, first, last) => {
    const posts = POSTS.filter(({ day }) => day >= first && day <= last);

    test("top-users equals the dump's counts, in order", async () => {
      const [, ...rows] = await site.csv(`top-users period:${period} limit:all`);
      const expected = Object.entries(tally(posts, (post) => post.username)).sort(([a, m], [b, n]) => n - m || (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
      expect(rows).toEqual(expected.map(([user, count]) => [user, String(count)]));
    });

    test("top-topics equals the dump's counts", async () => {
      const [, ...rows] = await site.csv(`top-topics period:${period} limit:all`);
      expect(Object.fromEntries(rows.map(([, count, url]) => [url.split('/').at(-1), Number(count)]))).toEqual(tally(posts, (post) => post.topic.id));
      expect(rows.map((row) => Number(row[1]))).toEqual(rows.map((row) => Number(row[1])).sort((a, b) => b - a));
      expect(rows[0][0]).toBe(dump.find((topic) => rows[0][2].endsWith(`/${topic.id}`)).title);
    });

    const monday = (day) => new Date(Date.parse(day) - ((new Date(day).getUTCDay() + 6) % 7) * 86_400_000).toISOString().slice(0, 10);
    test.each([
      ['day', (day) => day],
      ['week', monday],
      ['month', (day) => `${day.slice(0, 7)}-01`],
    ])("forum-trend by %s equals the dump's counts", async (grain, startOf) => {
      const [[, ...forums], ...rows] = await site.csv(`forum-trend period:${period} by:${grain}`);
      const cells = rows.flatMap(([start, ...counts]) => counts.map((count, index) => [`${start} ${forums[index]}`, Number(count)]));
      expect(Object.fromEntries(cells.filter(([, count]) => count))).toEqual(tally(posts, (post) => `${startOf(post.day)} Category ${post.topic.category_id}`));
    });
  });

  test('a second run makes at most 10 requests', async () => {
    expect(await site.scrape()).toBeLessThanOrEqual(10);
  });
});

test('after the mirror grows, only what is new is fetched', async () => {
  const { mirror, scrape, storedIds } = await mirrored({ since: '2021-01-01' });
  mirror.showUntil('2022-01-01');
  await scrape();
  mirror.showUntil('9999');
  const added = POSTS.filter((post) => post.created_at > '2022-01-01').length;
  // Besides the pages of 50 new posts: robots.txt, and the page on which they end.
  expect(await scrape()).toBeLessThanOrEqual(Math.ceil(added / 50) + 2);
  expect(await storedIds()).toEqual(idsOf(POSTS.filter((post) => post.day >= '2021-01-01')));
});

// This forum imported its history in September 2016.
test.each(['2016-06-01', '2016-09-17', '2019-07-14'])('since: %s stores every post from that day on', async (since) => {
  const { scrape, storedIds } = await mirrored({ since });
  await scrape();
  expect(await storedIds()).toEqual(idsOf(POSTS.filter((post) => post.day >= since)));
});

test.each([
  ['2026-posts.json', (reply) => reply.latest_posts],
  ['2013-posts_latest.json', (reply) => reply.latest_posts],
  ['2013-topic.json', (reply) => reply.post_stream.posts],
])('the saved API reply %s is read', async (name, postsOf) => {
  const file = `data/discourse/replies/${name}`;
  const { stdout } = await install().run('parse', sharedFile(file), '--url', 'https://forum.example.org/posts.json');
  const expected = postsOf(sharedJson(file)).filter((post) => post.post_type === 1 && !post.hidden);
  expect(expected.length).toBeGreaterThan(0);
  expect(readJsonLines(stdout).map(({ id, author, time }) => [id, author, time])).toEqual(expected.map((post) => [String(post.id), post.username, new Date(post.created_at).toISOString()]));
});
