import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../../src/cli/config.ts';
import { withMastodonToken } from '../../../src/cli/source-config.ts';
import { fakeMastodon, status, TOKEN } from '../../support/fake-mastodon.js';
import { serve, until } from '../../support/helpers.js';
import { searchable } from '../../support/searchable.js';
import { streaming } from '../../support/streaming.js';

const many = (from, count, rest) => Array.from({ length: count }, (_, at) => status(from + at, 'Hello', rest));
const idsOf = (posts) => posts.map(({ id }) => id).sort();

async function connected(keys, options) {
  const server = await fakeMastodon(options);
  const live = streaming({ type: 'mastodon', url: server.url, ...keys }, { token: TOKEN });
  const stop = live.start();
  await until(() => server.listeners.size === (keys?.hashtags?.length ?? 1) && server.requests.some((path) => path.includes('timelines')));
  let settled = 9000;
  /** Resolves when all that was sent is stored. */
  async function settle() {
    const last = status(settled++, 'Last');
    server.send('update', JSON.stringify(last));
    await until(() => live.posts().some(({ id }) => id === last.id));
    return live.posts().filter(({ text }) => text !== 'Last');
  }
  const { analyse, bytes, csv } = searchable(live, { keeps: { live: Infinity } });
  /** Those of these words that the file or its log holds, once analysis has had its turn. */
  const onDisk = async (...words) => (await analyse(), words.filter((word) => bytes().includes(word)));
  return { server, live, stop, settle, onDisk, csv };
}

describe('a status', () => {
  test('keeps its whole id, its words, warning, tags and thread', async () => {
    const { server, settle, live } = await connected();
    const root = status(1, 'Rye &amp; 🥖</p><p>is <a href="https://x.example"><span>good</span></a>', { spoiler_text: 'food', language: null, tags: [{ name: 'bread' }] });
    server.post(root, status(2, 'Yes', { in_reply_to_id: root.id }), status(3, 'No', { in_reply_to_id: status(2).id }), status(4, 'Eh', { in_reply_to_id: '7' }));
    server.post(status(5, '', { reblog: root, language: null }), status(6, 'Between us', { visibility: 'private' }));
    expect(await settle()).toMatchObject([
      { id: '115000000000000001', author: 'ann', forum: 'public', topic_id: root.id, topic: 'food', text: 'food\nRye & 🥖\nis good', lang: null, tags: ['bread'], fields: { length: 20, warning: true, boost: false } },
      { topic_id: root.id, lang: 'en' },
      { topic_id: root.id },
      { topic_id: null },
      { author: 'ann', text: null, topic_id: null, fields: { boost: true } },
    ]);
    expect(live.rejected()).toEqual([]);
  });

  test("is stored as far as its account's flags allow, and a missing flag restricts nothing", async () => {
    const { server, settle, onDisk } = await connected();
    const tags = [{ name: 'rye' }];
    server.post(status(1, 'Secret one', { tags, url: 'https://social.example/@hidden/1', account: { acct: 'hidden', noindex: true, indexable: true } }), status(2, 'Secret two', { account: { acct: 'bob', indexable: false } }), status(3, 'Open', { account: { noindex: null } }));
    server.send('update', JSON.stringify({ ...status(4, 'Secret four', { account: { acct: 'hidden', noindex: true } }), created_at: 'never' }));
    expect(await settle()).toMatchObject([
      { author: null, text: null, url: null, topic: null, tags: [], lang: 'en', fields: { length: 10 } },
      { author: 'bob', text: null, topic: '@bob', fields: { length: 10 } },
      { author: 'ann', text: 'Open' },
    ]);
    expect(await onDisk('secret', 'hidden', 'open')).toEqual(['open']);
  });

  test('is replaced by a later edit only, which keeps the earlier version', async () => {
    const { server, settle, live } = await connected();
    server.post(status(1, 'Frist'));
    server.send('status.update', JSON.stringify(status(1, 'First', { edited_at: '2024-03-02T00:00:00Z' })));
    server.send('update', JSON.stringify(status(1, 'Frist')));
    expect(await settle()).toMatchObject([{ text: 'First', topic: 'First', edited_at: '2024-03-02T00:00:00.000Z' }]);
    expect(live.changes()).toMatchObject([{ kind: 'edited', before: 'Frist', after: 'First' }]);
  });

  test('that is deleted leaves no word in the file, and does not come back', async () => {
    const { server, settle, live, onDisk } = await connected();
    // As numbers, these two ids are one.
    server.post(status(1, 'Regret at first'), status(2, 'Neighbour'));
    server.send('status.update', JSON.stringify(status(1, 'Regret at last', { edited_at: '2024-03-02T00:00:00Z' })));
    server.send('status.update', JSON.stringify(status(1, 'Regret, broken', { edited_at: 'never' })));
    await settle();
    expect([await onDisk('regret at first'), live.rejected().length]).toEqual([['regret at first'], 1]);
    for (const number of [1, 3]) server.send('delete', status(number).id);
    for (const number of [1, 3]) server.send('update', JSON.stringify(status(number, 'Regret again')));
    expect((await settle()).map(({ text }) => text)).toEqual(['Neighbour']);
    expect(await onDisk('regret', 'neighbour')).toEqual(['neighbour']);
  });

  const by = (acct, number, text, { noindex, ...rest } = {}) => status(number, text, { url: `https://social.example/@${acct}/${number}`, account: { acct, noindex }, ...rest });
  const withheld = (...parts) => JSON.stringify(by(...parts, { noindex: true, edited_at: '2024-03-02T00:00:00Z' }));

  test("takes its author's name along if it was their only one, deleted or edited to noindex", async () => {
    const { server, settle, onDisk } = await connected();
    server.post(by('quentin', 1, 'Pumpernickel'), by('ursula', 2, 'Focaccia'), by('wilma', 3, 'Bagel'), by('wilma', 4, 'Brioche'));
    await settle();
    const words = ['quentin', 'ursula', 'wilma', 'pumpernickel', 'focaccia', 'brioche'];
    expect(await onDisk(...words)).toEqual(words);
    for (const number of [1, 3]) server.send('delete', status(number).id);
    server.send('status.update', withheld('ursula', 2, 'Focaccia'));
    await settle();
    expect(await onDisk(...words)).toEqual(['wilma', 'brioche']);
  });

  test('that is edited to noindex leaves its thread, and a thread whose first status is gone says so', async () => {
    const { server, settle, live, csv } = await connected();
    const reply = (number, to) => by('bob', number, 'Yes', { in_reply_to_id: status(to).id });
    server.post(by('ann', 1, 'Rye'), reply(2, 1), by('ann', 3, 'Spelt'), reply(4, 3), by('ann', 5, 'Oats'), reply(6, 5));
    server.send('status.update', withheld('bob', 2, 'Yes'));
    server.send('status.update', withheld('ann', 3, 'Spelt'));
    server.send('delete', status(5).id);
    const topics = ['Rye', null, null, '(withheld)', '(deleted)'];
    expect((await settle()).map(({ topic }) => topic)).toEqual(topics);
    expect((await csv('top-topics all')).map(([topic]) => topic).sort()).toEqual(['(deleted)', '(withheld)', 'Last', 'Rye', 'topic']);
    await searchable(live).analyse();
    expect(live.posts().slice(0, 5).map(({ topic }) => topic)).toEqual(topics.with(0, '@ann'));
  });
});

test('a status that nests too deep is a bad line, streamed or polled', async () => {
  const deep = `{"id": "5", "account": ${'['.repeat(5000)}${']'.repeat(5000)}}`;
  const { server, settle, live } = await connected();
  server.send('update', deep);
  await settle();
  const paged = await serve((url, _, response) => void (url.pathname.includes('timelines') && response.writeHead(200).end(`[${JSON.stringify(status(1, 'Hello'))},${deep}]`)));
  const polled = streaming({ type: 'mastodon', url: paged.url });
  polled.start();
  await polled.has(1);
  for (const one of [live, polled]) expect(one.rejected()).toMatchObject([{ reason: 'nested more than 100 levels deep' }]);
});

describe('a cut', () => {
  test('loses no status, however many came meanwhile', async () => {
    const { server, live } = await connected();
    server.post(...many(1, 3));
    await live.has(3);
    server.cut();
    server.post(...many(4, 130));
    await until(() => server.listeners.size);
    server.post(...many(134, 2));
    await live.has(135);
    expect(idsOf(live.posts())).toEqual(idsOf(many(1, 135)));
  });

  test('loses none either if Boucle stops while the gap is open, with newer statuses stored', async () => {
    const { server, live, stop } = await connected({}, { statuses: many(1, 1) });
    await live.has(1);
    server.beforePage = () => new Promise(() => {});
    server.cut();
    server.post(...many(2, 50));
    await until(() => server.listeners.size);
    server.post(...many(52, 1));
    await live.has(2);
    await stop();
    server.beforePage = async () => {};
    live.start();
    await live.has(52);
    expect(idsOf(live.posts())).toEqual(idsOf(many(1, 52)));
  });

  test('is bridged by the REST API while the streaming host is down', async () => {
    const { server, live } = await connected();
    server.streams = false;
    server.cut();
    server.post(...many(1, 2));
    await live.has(2);
    expect(server.listeners.size).toBe(0);
  });
});

test('each hashtag is a forum, and a status with two counts once', async () => {
  const { server, settle } = await connected({ hashtags: ['#Rye', 'levée'] });
  const tagged = (number, ...names) => status(number, 'Hello', { tags: names.map((name) => ({ name })) });
  server.post(tagged(1, 'rye'), tagged(2, 'levée'), tagged(3, 'rye', 'levée'), tagged(4, 'other'));
  await until(async () => (await settle()).length >= 3);
  expect((await settle()).map(({ id, forum }) => [id.at(-1), forum]).sort()).toEqual([['1', '#Rye'], ['2', '#levée'], ['3', expect.any(String)]]);
});

test.each([
  ['no token', undefined, []],
  ['a token that may not stream', 'app-token', [expect.stringMatching(/cannot be streamed \(.*401.*\), so it is polled/)]],
])('with %s, it polls: recent history first, then every new status', async (_, token, lines) => {
  const server = await fakeMastodon({ statuses: many(1, 450) });
  const live = streaming({ type: 'mastodon', url: server.url, every: '20ms', keep: 'all' }, { token });
  live.start();
  await live.has(400);
  server.post(...many(451, 100));
  await live.has(500);
  expect([idsOf(live.posts()), live.log.lines]).toEqual([idsOf(many(51, 500)), lines]);
});

test('a server is known by its address alone', async () => {
  const server = await fakeMastodon({ statuses: [status(1, 'Hello', { tags: [{ name: 'rye' }] }), status(2, 'Other')] });
  const live = streaming({ url: `${server.url}/tags/rye` });
  live.start();
  await live.has(1);
  expect(live.posts()).toMatchObject([{ forum: '#rye', text: 'Hello' }]);
});

test('a used-up allowance of requests is waited out', async () => {
  const server = await fakeMastodon({ statuses: many(1, 100) });
  server.headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': new Date(Date.now() + 280_000).toISOString().replace('Z', '123Z') };
  expect(await streaming({ type: 'mastodon', url: server.url }).scrape(3_600_000)).toMatchObject({ added: 40, error: expect.stringMatching(/asked for no request before/) });
});

test.each([
  ['disabled', /switched its public feed off\. Follow hashtags instead/],
  ['authenticated', /only to members, so it needs a token\. Follow hashtags/],
])('a public feed that is %s is said to be so', async (level, error) => {
  const server = await fakeMastodon({ access: { live_feeds: { local: level, remote: level }, hashtag_feeds: { local: 'public', remote: 'public' } } });
  expect(await streaming({ type: 'mastodon', url: server.url }).scrape(3_600_000)).toMatchObject({ outcome: 'failed', error: expect.stringMatching(error) });
});

test.each([
  ['is empty with no reason given', undefined, [], /public feed is empty.* Follow hashtags instead/],
  ['lacks other servers', { local: 'public', remote: 'disabled' }, many(1, 1), /statuses of other servers out of its public feed\. Follow hashtags instead/],
  ['shows its own accounts only to members', { local: 'authenticated', remote: 'public' }, many(1, 1), /its own accounts out of its public feed unless it is given a token\. Follow hashtags/],
])('a public feed that %s gives a hint', async (_, levels, statuses, hint) => {
  const server = await fakeMastodon({ access: { live_feeds: levels }, statuses });
  const live = streaming({ type: 'mastodon', url: server.url, keep: 'all' });
  expect(await live.scrape(100)).toMatchObject({ outcome: 'ok' });
  expect(live.log.lines).toEqual([expect.stringMatching(hint)]);
});

test.each([undefined, TOKEN])('the time of a scrape counts from when every feed is being read, with the token %s', async (token) => {
  const hashtags = ['rye', 'oats', 'spelt'];
  const server = await fakeMastodon({ statuses: hashtags.map((name, at) => status(at, 'Hello', { tags: [{ name }] })) });
  expect(await streaming({ type: 'mastodon', url: server.url, hashtags, requests_per_second: 5 }, { token }).scrape(50)).toMatchObject({ outcome: 'ok', added: 3 });
});

test('a maintenance page in place of a timeline is a passing failure', async () => {
  const pages = ['<p>Back soon</p>'];
  const server = await serve((url) => (url.pathname.includes('timelines') ? (pages.shift() ?? many(1, 1)) : undefined));
  const live = streaming({ type: 'mastodon', url: server.url, keep: 'all' });
  live.start();
  await live.has(1);
  expect(live.log.lines).toEqual([expect.stringMatching(/gave no timeline \(200\).* again in 0.5 s/)]);
});

test.each([
  [{}, ['fr', 'pt', 'de', null]],
  [{ lang: 'en' }, ['en', 'en', 'de', 'en']],
])('a status whose text may not be stored still gets a language, with %o', async (keys, langs) => {
  const { server, settle, onDisk } = await connected(keys);
  server.post(
    status(1, 'Le pain de seigle est très bon avec du beurre salé, et je le fais chaque dimanche.', { language: null, account: { noindex: true } }),
    status(2, 'Eu não gosto muito de pão de centeio, mas você pode fazer uma receita para mim.', { language: null, account: { indexable: false } }),
    status(3, 'This is plainly English, whatever its author says.', { language: 'de', account: { noindex: true } }),
    status(4, '🥖', { language: null, account: { noindex: true } }),
  );
  expect((await settle()).map(({ lang }) => lang)).toEqual(langs);
  expect(await onDisk('seigle', 'centeio')).toEqual([]);
});

test('the usual token goes to one server only', () => {
  const { sources } = parseConfig(
    `sources:
       forum: { url: "https://forum.example" }
       home: { type: mastodon, url: "https://one.example" }
       tags: { url: "https://one.example", hashtags: rye }
       abroad: { type: mastodon, url: "https://two.example" }
       work: { type: mastodon, url: "https://three.example", token_env: WORK_TOKEN }`,
    'boucle.yaml',
  );
  expect(withMastodonToken(sources).map(({ stream }) => stream.tokenEnv)).toEqual([undefined, 'MASTODON_ACCESS_TOKEN', 'MASTODON_ACCESS_TOKEN', undefined, 'WORK_TOKEN']);
});
