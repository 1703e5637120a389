import { expect, test } from 'vitest';
import { payloadPage, startFakeJeuxvideo } from '../support/fake-jeuxvideo.js';
import { ALWAYS_RECHECK, collecting } from '../support/warehouse.js';

const DAY = 86_400_000;
/** The topic pages asked for, as `topic:page`. */
const topicPages = (forum) => forum.requests.flatMap((path) => /\/42-51-(\d+)-(\d+)-/.exec(path)?.slice(1).join(':') ?? []);
const written = (forum) => [...forum.topics.values()].flatMap((topic) => topic.posts.map((post) => String(post.id))).sort();
const stored = (posts) => posts().map((post) => post.id).sort();

test('follows every list and every page of a topic', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(100, 65);
  for (let id = 1; id <= 60; id++) forum.write(id, 2);
  const { collect, posts, topics } = collecting(forum);
  expect(await collect()).toMatchObject({ outcome: 'ok', added: 185, failedPages: 0 });
  expect(stored(posts)).toEqual(written(forum));
  expect(new Set(topicPages(forum)).size).toBe(topicPages(forum).length);
  // Its time and author are its first post's, whatever the list says.
  expect(topics()[0]).toMatchObject({ topic_id: '100', topic: 'Sujet 100', forum: 'Blabla 18-25 ans', author: 'khey2', time: '2026-06-01T08:01:00.000Z', posts: 65 });
});

test('leaves pinned topics out unless asked', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(1, 3, { pinned: true });
  forum.write(2, 4);
  expect(await collecting(forum).collect()).toMatchObject({ added: 4 });
  expect(await collecting(forum, { pinned: true }).collect()).toMatchObject({ added: 7 });
});

test('a later run reads only the pages that have new posts', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(1, 75);
  forum.write(2, 5);
  const { collect, posts } = collecting(forum);
  await collect();
  await collect();
  expect(topicPages(forum)).toEqual([]);
  forum.write(1, 30);
  await collect();
  expect(topicPages(forum)).toEqual(['1:6', '1:5', '1:4']);
  expect(stored(posts)).toEqual(written(forum));
});

test('misses no post when deletions shift the pages', async () => {
  const forum = await startFakeJeuxvideo();
  const topic = forum.write(1, 61);
  const { collect, posts } = collecting(forum);
  await collect();
  topic.posts.splice(5, 30);
  forum.write(1, 15);
  await collect();
  expect(stored(posts)).toEqual(expect.arrayContaining(written(forum)));
  expect(posts()).toHaveLength(76);
});

test('misses no post when some are deleted while the topic is being read', async () => {
  const forum = await startFakeJeuxvideo();
  const topic = forum.write(1, 90);
  forum.intercept = ({ pathname }) => void (pathname.includes('-1-3-') && topic.posts.splice(2, 5));
  const { collect, posts } = collecting(forum);
  await collect();
  expect(stored(posts)).toEqual(written(forum));
});

test('topic pages that are refused end each run early, and none is lost', async () => {
  const forum = await startFakeJeuxvideo();
  for (let id = 1; id <= 20; id++) forum.write(id, 2);
  forum.intercept = ({ pathname }, _, response) => void (pathname.includes('/42-') && response.writeHead(403).end());
  const { collect, posts } = collecting(forum);
  for (let run = 0; run < 3; run++) expect([(await collect()).outcome, topicPages(forum).length]).toEqual(['failed', 3]);
  forum.intercept = () => undefined;
  await collect();
  expect(stored(posts)).toEqual(written(forum));
});

test('since leaves old posts out, but the first still dates its topic', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(1, 100);
  forum.write(2, 3);
  forum.wait(10 * DAY);
  forum.write(1, 4);
  const { collect, topics } = collecting(forum, { since: '2026-06-05' });
  await collect();
  expect(topics()).toMatchObject([{ topic_id: '1', time: '2026-06-01T08:01:00.000Z', posts: 4 }]);
  expect(topicPages(forum).sort()).toEqual(['1:1', '1:5', '1:6']);
});

test('a topic of 1,000 posts waits for the others, and is then read whole', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(2, 45);
  forum.write(1, 1000);
  const { collect, posts, status } = collecting(forum);
  expect(await collect({ slice: { freshMs: Infinity, otherMs: 0 } })).toMatchObject({ more: true });
  expect(topicPages(forum).map((page) => page[0]).join('')).toBe('22211111');
  expect((await status()).waitingLong).toBeGreaterThan(0);
  forum.write(3, 1);
  await collect();
  expect(topicPages(forum)[0]).toBe('3:1');
  expect(stored(posts)).toEqual(written(forum));
});

test('keeps the earlier title and the earlier text', async () => {
  const forum = await startFakeJeuxvideo();
  const topic = forum.write(1, 2, { title: 'Avant' });
  const { collect, changes, posts } = collecting(forum, ALWAYS_RECHECK);
  await collect();
  topic.title = 'Après';
  Object.assign(topic.posts[0], { html: '<p>Corrigé</p>', editedAt: Date.parse('2026-06-01T09:00:00Z') });
  await collect();
  expect(changes()).toMatchObject([
    { kind: 'renamed', before: 'Avant', after: 'Après' },
    { kind: 'edited', before: 'Message 8', after: 'Corrigé', time: '2026-06-01T09:00:00.000Z' },
  ]);
  expect(posts()[0]).toMatchObject({ topic: 'Après', text: 'Corrigé' });
});

test('a 410 marks the topic deleted and keeps its posts', async () => {
  const forum = await startFakeJeuxvideo();
  const topic = forum.write(1, 3);
  forum.write(2, 1);
  const { collect, posts, topics } = collecting(forum, ALWAYS_RECHECK);
  await collect();
  topic.gone = true;
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
  expect(topics().map((one) => one.deleted_at !== null)).toEqual([true, false]);
  expect(posts()).toHaveLength(4);
});

test('a page without posts is kept as an error, holds up no other, and is read once it works', async () => {
  const forum = await startFakeJeuxvideo();
  forum.write(1, 70);
  forum.intercept = ({ pathname }) => (pathname.includes('-1-3-') ? '<html>A new design</html>' : undefined);
  const { collect, posts, failedPages } = collecting(forum);
  expect(await collect()).toMatchObject({ outcome: 'ok', added: 50, failedPages: 1 });
  expect(failedPages()).toMatchObject([{ error: expect.stringContaining('holds no posts'), bytes: Buffer.from('<html>A new design</html>') }]);
  forum.intercept = () => undefined;
  await collect();
  expect(stored(posts)).toEqual(written(forum));
  expect(failedPages()).toEqual([]);
});

test.each([
  ['a list without topics', ({ pathname }) => (pathname.includes('/0-51') ? payloadPage({ listTopics: [] }) : undefined)],
  ['topics that all give nothing', ({ pathname }) => (pathname.includes('/42-51') ? '<html></html>' : undefined)],
])('%s fails the run', async (_, intercept) => {
  const forum = await startFakeJeuxvideo();
  forum.write(1, 2);
  forum.intercept = intercept;
  expect(await collecting(forum).collect()).toMatchObject({ outcome: 'failed', error: expect.stringContaining('markup may have changed') });
});
