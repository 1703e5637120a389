import { describe, expect, test } from 'vitest';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { ALWAYS_RECHECK, collecting } from '../support/warehouse.js';

const HOUR = 3_600_000;
const MARCH = Date.parse('2024-03-01T00:00:00Z');
const ids = (posts) => posts.map((post) => Number(post.id)).sort((a, b) => a - b);
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const feedPages = (forum) => forum.requests.filter((path) => path.startsWith('/posts.json'));
const later = (count, firstId) => hourlyPosts(count, { firstId, last: MARCH + count * HOUR });
const SHORT_SLICE = { freshMs: Infinity, otherMs: 0 };

test('stores a post with its topic, category, tags and link', async () => {
  const forum = await startFakeDiscourse([{ id: 7, at: '2024-02-03T04:05:06Z', by: 'zoé', topic: 3, cooked: '<p>Salut &amp; bonjour</p>' }], {
    topics: { 3: { title: 'Présentation', slug: 'presentation', category_id: 9, tags: ['intro'] } },
    categories: [{ id: 9, name: 'Café' }],
  });
  const { collect, posts } = collecting(forum);
  expect(await collect()).toMatchObject({ outcome: 'ok', added: 1 });
  expect(posts()).toMatchObject([
    { id: '7', time: '2024-02-03T04:05:06.000Z', author: 'zoé', topic: 'Présentation', forum: 'Café', tags: ['intro'], text: 'Salut & bonjour', url: `${forum.url}/t/presentation/3/1` },
  ]);
});

test('counts only regular, visible posts', async () => {
  const kinds = [{}, { post_type: 2 }, { post_type: 3 }, { post_type: 4 }, { hidden: true }, { user_deleted: true }, {}];
  const { collect, posts } = collecting(await startFakeDiscourse(hourlyPosts(7).map((post, index) => ({ ...post, ...kinds[index] }))));
  await collect();
  expect(ids(posts())).toEqual([1, 7]);
});

test('reads newest first, then only what is new', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(130));
  const { collect, posts } = collecting(forum);
  await collect();
  expect(feedPages(forum)).toEqual(['/posts.json', '/posts.json?before=81', '/posts.json?before=31']);
  expect(await collect()).toMatchObject({ added: 0, edited: 0, deleted: 0 });
  expect(forum.requests).toEqual(['/robots.txt', '/posts.json']);
  forum.posts.push(...later(60, 131));
  expect(await collect()).toMatchObject({ added: 60 });
  expect(feedPages(forum)).toEqual(['/posts.json', '/posts.json?before=141']);
  expect(ids(posts())).toEqual(range(1, 190));
});

test('names a category that appears later', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(3));
  const { collect, posts } = collecting(forum);
  await collect();
  forum.categories.push({ id: 2, name: 'Announcements' });
  forum.topics[8] = { category_id: 2 };
  forum.posts.push({ id: 4, at: MARCH + HOUR, by: 'ann', topic: 8 });
  await collect();
  expect(posts().at(-1).forum).toBe('Announcements');
});

describe('since', () => {
  test('a length counts back from the newest post, and can be widened later', async () => {
    const { collect, posts, status } = collecting(await startFakeDiscourse(hourlyPosts(400)));
    await collect({ since: '2d' });
    expect(ids(posts())).toEqual(range(352, 400));
    expect((await status()).completeFrom).toBe(MARCH - 48 * HOUR);
    await collect({ since: 'all' });
    expect(posts()).toHaveLength(400);
  });

  test('a date keeps the posts that an imported forum made before its import', async () => {
    const forum = await startFakeDiscourse([{ id: 1, at: MARCH - HOUR, by: 'system', topic: 9 }, ...hourlyPosts(400, { firstId: 2 })]);
    const { collect, posts } = collecting(forum);
    await collect({ since: '2024-02-29' });
    expect(ids(posts())).toEqual([1, ...range(377, 401)]);
    expect(feedPages(forum).length).toBeLessThan(4);
  });
});

test('a back-fill gives way to fresh posts, and goes on where it was', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(1000));
  const { collect, posts, status } = collecting(forum);
  expect(await collect({ slice: SHORT_SLICE })).toMatchObject({ added: 300, more: true });
  expect((await status()).waiting).toBe(1);
  forum.posts.push(...later(70, 1001));
  await collect({ slice: SHORT_SLICE });
  expect(feedPages(forum).slice(0, 3)).toEqual(['/posts.json', '/posts.json?before=1021', '/posts.json?before=701']);
  expect(await collect()).toMatchObject({ more: false });
  expect(ids(posts())).toEqual(range(1, 1070));
});

test('a catch-up that is cut short says that it is behind, unlike a back-fill or a full run', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(1000));
  const { collect, status } = collecting(forum);
  const slice = { freshMs: 0, otherMs: 0 };
  expect(await collect({ slice })).toMatchObject({ more: true, behind: false });
  await collect();
  forum.posts.push(...later(400, 1001));
  expect(await collect({ slice })).toMatchObject({ added: 250, behind: true });
  expect((await status()).behindUntil).toBe(MARCH + 200 * HOUR);
  expect(await collect()).toMatchObject({ behind: false });
  expect(await collect({ slice, full: true })).toMatchObject({ more: true, behind: false });
});

test('a catch-up that fails half-way leaves no hole', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(10));
  const { collect, posts } = collecting(forum);
  await collect();
  forum.posts.push(...later(120, 11));
  forum.intercept = (url, _, response) => void (url.search && response.writeHead(500).end());
  expect(await collect()).toMatchObject({ outcome: 'failed', added: 50 });
  forum.intercept = () => undefined;
  forum.posts.push({ id: 131, at: MARCH + 200 * HOUR, by: 'ann', topic: 1 });
  await collect();
  expect(ids(posts())).toEqual(range(1, 131));
});

describe('the recheck', () => {
  // Topic 1 holds posts 1 to 45, in three chunks, and has left the first page of the feed.
  const longTopic = () => hourlyPosts(120).map((post) => ({ ...post, topic: post.id <= 45 ? 1 : 2 + (post.id % 2) }));

  test('finds an edit and a deletion beyond the first chunk, and keeps the earlier text', async () => {
    const forum = await startFakeDiscourse(longTopic());
    const { collect, posts, changes } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    Object.assign(forum.posts[42], { cooked: '<p>Reworded</p>', version: 2, updated_at: '2024-03-02T00:00:00Z' });
    forum.posts.splice(29, 1);
    expect(await collect()).toMatchObject({ added: 0, edited: 1, deleted: 1 });
    expect(changes()).toEqual(expect.arrayContaining([expect.objectContaining({ kind: 'edited', post_id: '43', before: 'Post 43', after: 'Reworded', time: '2024-03-02T00:00:00.000Z' })]));
    expect(ids(posts())).not.toContain(30);
    expect(posts({ deleted: true })).toHaveLength(120);
  });

  test('does not take a moved post for a deleted one', async () => {
    const forum = await startFakeDiscourse(longTopic());
    const { collect, posts } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    forum.posts[29].topic = 2;
    expect(await collect()).toMatchObject({ deleted: 0 });
    expect(posts().find((post) => post.id === '30').topic_id).toBe('2');
  });

  test('stops counting a topic that is gone', async () => {
    const forum = await startFakeDiscourse(longTopic());
    const { collect, posts } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    forum.posts.splice(0, 45);
    await collect();
    expect(ids(posts())).toEqual(range(46, 120));
  });

  test('deletes nothing when the site answers 404 for a while', async () => {
    const forum = await startFakeDiscourse(longTopic());
    const { collect, posts } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    for (const isDown of [({ pathname }) => pathname.startsWith('/t/'), ({ pathname, search }) => pathname.startsWith('/t/') || search]) {
      forum.intercept = (url, _, response) => void (isDown(url) && response.writeHead(404).end());
      expect(await collect()).toMatchObject({ outcome: 'ok', deleted: 0 });
    }
    expect(posts()).toHaveLength(120);
  });

  test('follows the posts of a topic that was merged into an old one', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(900).map((post) => ({ ...post, topic: post.id === 1 ? 9 : post.id % 100 === 0 ? 8 : 1 })));
    const { collect, posts } = collecting(forum, { recheck: { every: '0.001ms', requests: 200 } });
    await collect();
    for (const post of forum.posts) if (post.topic === 8) post.topic = 9;
    forum.posts.push(...later(60, 901).map((post) => ({ ...post, topic: 1 })));
    expect(await collect()).toMatchObject({ deleted: 0 });
    expect(posts().filter((post) => post.topic_id === '9')).toHaveLength(10);
  });

  test('finds a topic that became public after it was written', async () => {
    const all = longTopic();
    const forum = await startFakeDiscourse(all.slice(45));
    const { collect } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    forum.posts = all;
    expect(await collect()).toMatchObject({ added: 45 });
  });

  test('that the site refuses ends early, and does not fail the run', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(10));
    const { collect, status } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    forum.intercept = ({ pathname }, _, response) => void (pathname.startsWith('/t/') && response.writeHead(403).end());
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 3, deleted: 0 });
    expect((await status()).lastError.current).toBe(false);
  });

  test('keeps to its budget and its own schedule', async () => {
    const forum = await startFakeDiscourse(longTopic());
    const { collect } = collecting(forum);
    const rechecks = () => forum.requests.filter((path) => path.startsWith('/t/'));
    await collect();
    await collect({ recheck: { every: '0.001ms', requests: 2 } });
    expect(rechecks()).toHaveLength(2);
    await collect();
    expect(rechecks()).toEqual([]);
  });
});

describe('what goes wrong', () => {
  test.each([
    ['a login page', '<html><body>Log in</body></html>', /web page.*login/],
    ['an empty feed', { latest_posts: [] }, /lists no posts/],
    ['another shape', { posts: [] }, /latest_posts/],
  ])('%s fails the run and is kept', async (_, body, message) => {
    const forum = await startFakeDiscourse([]);
    forum.intercept = ({ pathname }) => (pathname === '/posts.json' ? body : undefined);
    const { collect, failedPages, status } = collecting(forum);
    expect(await collect()).toMatchObject({ outcome: 'failed', error: expect.stringMatching(message) });
    expect(failedPages().map((page) => page.bytes.toString())).toEqual([typeof body === 'string' ? body : JSON.stringify(body)]);
    expect(await status()).toMatchObject({ lastSuccess: null, lastError: { current: true } });
  });

  test.each([20, 110])('unreadable post %i costs its page nothing else, and is kept and asked for until it can be read', async (id) => {
    const forum = await startFakeDiscourse(hourlyPosts(120));
    forum.posts[id - 1].created_at = 'soon';
    const { collect, posts, failedPages, status } = collecting(forum);
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 119, failedPages: 1 });
    forum.posts.push(...later(60, 121));
    await collect();
    expect([failedPages().length, (await status()).failing]).toEqual([1, 1]);
    delete forum.posts[id - 1].created_at;
    expect(await collect()).toMatchObject({ added: 1, deleted: 0, requests: 3 });
    expect([ids(posts()), failedPages(), (await status()).failing]).toEqual([range(1, 180), [], 0]);
  });

  test('an empty page does not end the history, unless the forum ends there', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(200, { firstId: 1001 }));
    forum.intercept = ({ search }) => (search ? { latest_posts: [] } : undefined);
    const { collect, posts, failedPages, status } = collecting(forum);
    expect(await collect()).toMatchObject({ added: 50, failedPages: 1 });
    expect(failedPages()).toHaveLength(1);
    expect((await status()).completeFrom).toBeGreaterThan(0);
    forum.intercept = () => undefined;
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect([posts().length, (await status()).completeFrom]).toEqual([200, 0]);
  });

  test('a forum of exactly one page ends without an error', async () => {
    const { collect, status } = collecting(await startFakeDiscourse(hourlyPosts(50, { firstId: 1001 })));
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 50, failedPages: 0 });
    expect((await status()).completeFrom).toBe(0);
  });

  test('a page that always answers 500 is passed after three runs, and read when it works', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(10));
    const { collect, posts, status } = collecting(forum);
    await collect();
    forum.posts.push(...later(200, 11));
    forum.intercept = ({ search }, _, response) => void (search === '?before=161' && response.writeHead(500).end());
    expect([await collect(), await collect(), await collect()].map((run) => run.outcome)).toEqual(['failed', 'failed', 'ok']);
    expect([ids(posts()), (await status()).failing]).toEqual([[...range(1, 111), ...range(161, 210)], 1]);
    forum.intercept = () => undefined;
    await collect();
    expect(ids(posts())).toEqual(range(1, 210));
  });

  test('a challenge ends the run as blocked, and deletes nothing', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(5));
    const { collect, posts } = collecting(forum, ALWAYS_RECHECK);
    await collect();
    forum.intercept = (_url, _request, response) => void response.writeHead(403, { 'cf-mitigated': 'challenge' }).end();
    expect(await collect()).toMatchObject({ outcome: 'blocked', requests: 1 });
    expect(posts()).toHaveLength(5);
  });

  test('a long Retry-After holds back the next run too', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(5));
    forum.intercept = (_url, _request, response) => void response.writeHead(429, { 'retry-after': '3600' }).end();
    const { collect } = collecting(forum);
    await collect();
    expect(await collect()).toMatchObject({ outcome: 'failed', requests: 0, error: expect.stringContaining('no request before') });
  });

  test('a site that is no known forum says so', async () => {
    const forum = await startFakeDiscourse([]);
    forum.intercept = () => '<html>A blog</html>';
    expect((await collecting(forum).collect()).error).toContain('does not look like a forum');
  });

  test("another forum under the same name is refused, so that it cannot overwrite the first one's posts", async () => {
    const forum = await startFakeDiscourse(hourlyPosts(5));
    const { collect } = collecting(forum);
    await collect();
    expect(await collect({ url: `${forum.url}/other` })).toMatchObject({ outcome: 'failed', requests: 0, error: expect.stringContaining('moved_from') });
  });
});

test('an unchanged feed is answered with 304', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(5));
  let unchanged = 0;
  forum.intercept = (_url, request, response) => {
    response.setHeader('etag', '"same"');
    if (request.headers['if-none-match'] === '"same"') response.writeHead(304).end(void unchanged++);
  };
  const { collect } = collecting(forum);
  await collect();
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
  expect(unchanged).toBe(1);
});

test('a full run reads old posts again', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(130));
  const { collect } = collecting(forum);
  await collect();
  forum.posts[3].cooked = '<p>Changed</p>';
  forum.posts.splice(10, 1);
  expect(await collect({ full: true })).toMatchObject({ added: 0, edited: 1, deleted: 1 });
});
