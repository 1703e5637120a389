import { describe, expect, test } from 'vitest';
import { brief, SKINS, START, startFakeBoard } from '../support/fake-board.js';
import { ALWAYS_RECHECK, collecting } from '../support/warehouse.js';

const DAY = 86_400_000;
const topicPages = (board) => board.requests.filter((path) => /topic|thread|chat/.test(path)).map((path) => path.replace(/&sid=\w+/, ''));

async function busyBoard(skin, options) {
  const board = await startFakeBoard(skin, options);
  board.write(1, 2, { pinned: true });
  board.write(2, 33);
  for (let id = 3; id <= 16; id++) board.write(id, 1 + (id % 3));
  return board;
}

describe.each(Object.keys(SKINS))('a %s board', (skin) => {
  test('is collected whole from its address alone, and then only what is new', async () => {
    const board = await busyBoard(skin);
    const { collect, posts, topics, status } = collecting(board);
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(brief(posts())).toEqual(board.written());
    expect(topics()).toHaveLength(16);
    expect(topics()[1]).toMatchObject({ topic: 'Question 2 about crust', posts: 33, time: new Date(START + 21 * 60_000).toISOString() });
    expect(await status()).toMatchObject({ completeFrom: 0, waiting: 0, failing: 0 });
    if (!SKINS[skin].unnumbered) expect(posts()[0]).toMatchObject({ id: '5001', topic_id: '1' });

    expect(await collect()).toMatchObject({ added: 0, edited: 0 });
    expect(topicPages(board)).toEqual([]);
    board.write(2, 4);
    board.write(17, 1);
    expect(await collect()).toMatchObject({ added: 5, edited: 0, failedPages: 0 });
    expect(topicPages(board).sort()).toEqual([board.pathOf(2, 7), board.pathOf(2, 8), board.pathOf(17)].sort());
    expect(brief(posts())).toEqual(board.written());
  });

  test("is collected whole from the address of a topic's later page", async () => {
    const board = await busyBoard(skin);
    const { collect, posts } = collecting({ ...board, url: board.origin + board.pathOf(2, 3) });
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(brief(posts())).toEqual(board.written());
  });
});

describe.each(['phpbb', 'homemade'])('on a %s board, every post is stored once', (skin) => {
  async function expectOnce(board, keys) {
    const stored = collecting(board, keys);
    expect(await stored.collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(brief(stored.posts())).toEqual(board.written());
    return stored;
  }

  test('though the pager never ends', async () => {
    const board = await busyBoard(skin, { endless: true });
    await expectOnce(board);
    expect(board.requests.length).toBeLessThan(60);
  });

  test('though each page repeats the opening post', async () => void (await expectOnce(await busyBoard(skin, { repeatsOpening: true }))));

  test('though an announcement is in every forum', async () => {
    const board = await busyBoard(skin);
    board.write(20, 3, { pinned: true, everywhere: true });
    const { collect } = await expectOnce(board);
    await collect();
    expect(topicPages(board)).toEqual([]);
  });

  test('though the pages are in Windows-1252 and do not say so', async () => void (await expectOnce(await busyBoard(skin, { encoding: 'latin1' }))));

  test('though deletions move posts up by several pages', async () => {
    const board = await busyBoard(skin);
    const { collect, posts } = await expectOnce(board);
    const before = board.written();
    board.topics.get(2).posts.splice(2, 12);
    board.write(2, 13);
    expect(await collect()).toMatchObject({ added: 13, edited: 0 });
    expect(brief(posts())).toEqual([...before, ...board.written().slice(-13)]);
  });

  test('though it is edited', async () => {
    const board = await busyBoard(skin);
    const { collect, posts, changes } = await expectOnce(board, ALWAYS_RECHECK);
    board.topics.get(16).posts[1].text = 'On second thoughts, rye.';
    expect(await collect()).toMatchObject({ added: 0, edited: 1 });
    expect(brief(posts())).toEqual(board.written());
    expect(changes()).toMatchObject([{ kind: 'edited', after: 'On second thoughts, rye.' }]);
  });

  test('though its date turns from "3 hours ago" into a rougher one, and then into a real one', async () => {
    const board = await startFakeBoard(skin, { date: () => '3 hours ago' });
    board.clock = Math.floor(Date.now() / 60_000) * 60_000 - 3.5 * 3_600_000;
    board.write(1, 3);
    const { collect, posts } = collecting(board);
    await collect();
    const first = posts();
    expect((Date.now() - Date.parse(first[0].time)) / 3_600_000).toBeCloseTo(3, 0);
    board.date = () => '1 day ago';
    await collect({ full: true });
    expect(posts().map(({ id }) => id)).toEqual(first.map(({ id }) => id));
    board.date = (time) => new Date(time).toISOString().slice(0, 16).replace('T', ' ');
    await collect({ full: true });
    expect(brief(posts())).toEqual(board.written());
  });
});

test('more new topics than a page holds are all found, under pinned ones', async () => {
  const board = await busyBoard('phpbb');
  for (const id of [21, 23, 25, 27]) board.write(id, 1, { pinned: true });
  const { collect, posts } = collecting(board);
  await collect();
  for (let id = 31; id < 60; id += 2) board.write(id, 1);
  await collect();
  expect(brief(posts())).toEqual(board.written());
});

test('since counts from the newest post of any forum, and spares the old pages of a long topic', async () => {
  const board = await startFakeBoard('phpbb');
  board.write(1, 200);
  for (let id = 2; id < 40; id += 2) board.write(id, 1);
  board.clock += 200 * DAY;
  board.write(1, 7);
  const { collect, posts, topics } = collecting(board, { since: '90d' });
  await collect();
  expect(brief(posts())).toEqual(board.written().slice(-7));
  expect(topicPages(board)).toEqual([1, 42, 41, 40].map((n) => board.pathOf(1, n)));
  expect(topics()).toMatchObject([{ topic_id: '1', time: new Date(START + 7 * 60_000).toISOString() }]);
  await collect({ since: 'all' });
  expect(brief(posts())).toEqual(board.written());
});

test('a crawl that is stopped again and again reaches its end', async () => {
  const board = await busyBoard('phpbb');
  const { collect, posts } = collecting(board);
  let result;
  for (let run = 0; run < 20 && result?.outcome !== 'ok'; run++) {
    const controller = new AbortController();
    board.intercept = () => void (board.requests.length > 9 && controller.abort());
    result = await collect({ signal: controller.signal });
  }
  expect(brief(posts())).toEqual(board.written());
});

describe('day and month', () => {
  const american = (time) => new Date(time).toISOString().replace(/^(\d+)-(\d+)-(\d+)T(\d+:\d+).*/, '$2-$3-$1, $4');
  async function earlyMarch(options) {
    const board = await startFakeBoard('vbulletin', { date: american, ...options });
    board.clock = Date.parse('2024-03-04T08:00:00Z');
    board.write(1, 2);
    return board;
  }

  test('are settled by any page of the board, even a later one', async () => {
    const board = await earlyMarch();
    board.write(2, 2).posts[0].time = Date.parse('2024-02-25T10:00:00Z');
    board.write(1, 1);
    const { collect, posts } = collecting(board);
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(brief(posts())).toEqual(board.written());
  });

  test('are never guessed: the run says what to set, and then loses nothing', async () => {
    const board = await earlyMarch();
    const { collect, posts } = collecting(board);
    expect(await collect()).toMatchObject({ outcome: 'failed', error: expect.stringMatching(/"03-04-2024, 08:07" has its day or its month first.*date_order/) });
    expect(posts()).toEqual([]);
    await collect({ date_order: 'mdy' });
    expect(brief(posts())).toEqual(board.written());
  });

  test('follow the language of a French board', async () => {
    const board = await earlyMarch({ lang: 'fr', date: (time) => american(time).replace(/(\d+)-(\d+)-/, '$2/$1/') });
    const { collect, posts } = collecting(board);
    await collect();
    expect(brief(posts())).toEqual(board.written());
  });
});

test.each([
  ['the footer', { footer: 'All times are UTC+02:00' }, {}, '06:07'],
  ['the source, over the footer', { footer: 'All times are UTC+02:00' }, { timezone: 'America/Sao_Paulo' }, '11:07'],
  ['a footer with summer time', { footer: 'All times are UTC - 5 hours [ DST ]' }, {}, '12:07'],
])('the zone comes from %s', async (_, options, keys, clock) => {
  const board = await startFakeBoard('phpbb', options);
  board.write(1, 1);
  const { collect, posts } = collecting(board, keys);
  await collect();
  expect(posts()[0].time).toBe(`2024-01-20T${clock}:00.000Z`);
});

test('a forum behind a login is left out, and a topic that fails for a while is not lost', async () => {
  const board = await busyBoard('phpbb');
  board.intercept = ({ pathname, searchParams }, response) => {
    if (pathname.endsWith('viewforum.php') && searchParams.get('f') === '1') response.writeHead(403).end('<form><input type="password"></form>');
    if (searchParams.get('t') === '3') response.writeHead(404).end();
  };
  const { collect, posts } = collecting(board);
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 1 });
  board.intercept = undefined;
  await collect();
  expect(brief(posts().filter(({ forum }) => forum === 'Ovens'))).toEqual(board.written().filter(({ forum }) => forum === 'Ovens'));
});

test("the config's profile overrides what is inferred", async () => {
  const board = await startFakeBoard('homemade');
  board.write(1, 2).posts[0].text = 'Knead it. <span class="ad">Buy our flour</span>';
  const { collect, posts } = collecting(board, { profile: { post: '.box', author: '.who b', date: '.who i', body: '.said', omit: '.ad' } });
  await collect();
  expect(posts().map(({ text }) => text)).toEqual(['Knead it.', board.written()[1].text]);
});

test.each([2, 4, 6, 7])('page %i of a topic that stays unreadable costs only its own posts, until it is back', async (broken) => {
  const board = await busyBoard('phpbb');
  board.intercept = ({ searchParams }, response) => void (searchParams.get('t') === '2' && searchParams.get('start') === String((broken - 1) * 5) && response.writeHead(500).end());
  const { collect, posts, db } = collecting(board);
  const again = () => (db.run('UPDATE tasks SET retry_at = 0'), collect());
  for (let run = 0; run < 4; run++) await again();
  const lost = board.topics.get(2).posts.slice((broken - 1) * 5, broken * 5).map(({ text }) => text);
  expect(brief(posts())).toEqual(board.written().filter(({ text }) => !lost.includes(text)));
  board.intercept = undefined;
  await again();
  expect(brief(posts())).toEqual(board.written());
});

test("a forum's list that answers 404 for a while is a failed page, and is read at the next run", async () => {
  const board = await busyBoard('phpbb');
  board.intercept = ({ pathname, searchParams }, response) => void (pathname.endsWith('viewforum.php') && searchParams.get('f') === '1' && response.writeHead(404).end());
  const { collect, posts } = collecting(board);
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 1 });
  board.intercept = undefined;
  await collect();
  expect(brief(posts())).toEqual(board.written());
});

test('on a board of many forums, a poll reads those with news and a few others in turn', async () => {
  const board = await startFakeBoard('phpbb');
  board.forums = Array.from({ length: 50 }, (_, index) => ({ id: index + 1, name: `Room ${index + 1}` }));
  for (const forum of board.forums) board.write(forum.id, 1, { forum });
  const { collect } = collecting(board);
  await collect();
  const read = new Set();
  for (const id of [50, 1, 25]) {
    board.write(id, 1);
    expect(await collect()).toMatchObject({ added: 1 });
    const lists = board.requests.filter((path) => path.includes('viewforum'));
    expect(lists.length).toBeLessThanOrEqual(21);
    for (const path of lists) read.add(path);
  }
  expect(read.size).toBe(50);
});

test('topics keep their ids when a profile starts to read others from their addresses', async () => {
  const board = await startFakeBoard('homemade');
  board.write(1, 7);
  const { collect, posts, topics } = collecting(board);
  await collect();
  const profile = { topic_url: '/chat/question-(\\w)' };
  await collect({ full: true, profile });
  board.write(1, 1);
  await collect({ profile });
  expect(topicPages(board)).toEqual([board.pathOf(1, 2)]);
  expect(brief(posts())).toEqual(board.written());
  expect(topics()).toHaveLength(1);
});

test("a board of an unknown engine is collected whole from one forum's address", async () => {
  const board = await busyBoard('homemade');
  const { collect, posts } = collecting({ ...board, url: `${board.origin}/rooms/ovens/` });
  await collect();
  expect(brief(posts())).toEqual(board.written());
});

test.each(['phpbb', 'homemade'])('on a %s board whose lists show nothing but titles, replies are still found', async (skin) => {
  const board = await busyBoard(skin, { bareLists: true });
  const { collect, posts } = collecting(board);
  await collect();
  board.write(2, 4);
  board.write(5, 1);
  board.write(17, 1);
  await collect();
  expect(brief(posts())).toEqual(board.written());
});

test('a board on which no topic is found is a failure', async () => {
  const { collect } = collecting(await startFakeBoard('phpbb'));
  expect(await collect()).toMatchObject({ outcome: 'failed', error: expect.stringContaining('no topic was found') });
});
