// The built program, with the real SDKs, against loopback stand-ins for a forum, Slack and Discord.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chatting, DISCORD, discordText, SLACK, slackText } from '../support/chat.js';
import { startFakeDiscourse } from '../support/fake-discourse.js';
import { cleanUps, isPng, readCsv, until } from '../support/helpers.js';
import { sourceAt } from '../support/program.js';

const NASTY = '=SUM(A1) <!channel> <@U0000000001> @everyone <script>alert(1)</script> [x](https://example.org)\u0007 *b*';
const POSTS = [
  ['2024-04-20', 'ann', 1],
  ['2024-05-01', 'ann', 1],
  ['2024-05-01', 'bob', 1],
  ['2024-05-03', 'ann', 1],
  ['2024-05-03', 'ann', 2],
  ['2024-05-03', 'zoé', 2],
  ['2024-06-01', 'bob', 3],
].map(([day, by, topic], index) => ({ id: index + 1, at: `${day}T12:00:00Z`, by, topic }));
const PERIOD = '2024-05-01..2024-05-03';

const cleanUp = cleanUps();
let forum, chat, bot;
beforeAll(async () => {
  const topics = { 1: { title: 'Rye bread' }, 2: { title: 'Crème brûlée 🎉', category_id: 2 }, 3: { title: NASTY } };
  forum = await startFakeDiscourse(POSTS, { topics, categories: [{ id: 1, name: 'General' }, { id: 2, name: 'Café' }], cleanUp });
  chat = await chatting({ sources: { bakers: sourceAt(forum) }, admins: ['slack:U0000000077'] }, cleanUp);
  bot = await chat.start();
  await bot.logged(/7 new posts/);
});
afterAll(() => cleanUp.run());

const PLATFORMS = {
  Slack: {
    ask: (line, options = {}, sender) => chat.askSlack([line, ...Object.entries(options).map(([key, value]) => `${key}:${value}`)].join(' '), sender),
    text: slackText,
    admin: { user_id: SLACK.admin },
    member: { user_id: SLACK.member },
    isPrivate: (message) => message.response_type === 'ephemeral',
  },
  Discord: {
    ask: (...args) => chat.askDiscord(...args),
    text: discordText,
    admin: { permissions: DISCORD.administrator },
    member: {},
    isPrivate: (message) => message.flags === 64,
  },
};

describe.each(Object.entries(PLATFORMS))('%s', (_, { ask, text, admin, member, isPrivate }) => {
  async function report(line, name) {
    const messages = await ask(line, { period: PERIOD }, member);
    expect(messages).toHaveLength(1);
    const [message] = messages;
    expect(isPrivate(message)).toBe(false);
    expect(message.files.map((file) => file.name)).toEqual([`${name}.png`, `${name}.csv`]);
    expect(isPng(message.files[0].data)).toBe(true);
    return { text: text(message), csv: readCsv(message.files[1].data) };
  }

  test('/boucle top-topics gives the finding, linked rows, a PNG and a CSV in one message', async () => {
    const reply = await report('/boucle top-topics', 'top-topics');
    expect(reply.text).toContain('“Rye bread” leads with 3 posts (60% of all). 3 members in 2 topics wrote 5 posts, against none in the period before.');
    expect(reply.text).toContain(`<${forum.url}/t/topic-1/1`);
    expect(reply.csv).toEqual([['topic', 'posts', 'url'], ['Rye bread', '3', `${forum.url}/t/topic-1/1`], ['Crème brûlée 🎉', '2', `${forum.url}/t/topic-2/2`]]);
  });

  test('/top-users stands alone', async () => {
    expect((await report('/top-users', 'top-users')).csv).toEqual([['user', 'posts'], ['ann', '3'], ['bob', '1'], ['zoé', '1']]);
  });

  test('/forum-trend stands alone', async () => {
    expect((await report('/forum-trend', 'forum-trend')).csv).toEqual([['period', 'General', 'Café'], ['2024-05-01', '2', '0'], ['2024-05-02', '0', '0'], ['2024-05-03', '1', '2']]);
  });

  test('a typo gets a suggestion', async () => {
    const [message] = await ask('/top-users', { forum: 'Genral' });
    expect(text(message)).toContain('Unknown forum "Genral". Did you mean "General"?');
  });

  test('help is shown only to who asked', async () => {
    const [message] = await ask('/boucle help');
    expect(isPrivate(message)).toBe(true);
    expect(text(message)).toContain('forum-trend');
  });

  test("a member's /rescrape is refused, and fetches nothing", async () => {
    forum.requests.length = 0;
    const [message] = await ask('/rescrape', {}, member);
    expect(text(message)).toContain('Only admins can run rescrape');
    expect(isPrivate(message)).toBe(true);
    expect(forum.requests).toEqual([]);
  });

  test("an admin's /rescrape reports its start, then its result", async () => {
    forum.posts.push({ id: forum.posts.length + 1, at: '2024-07-01T12:00:00Z', by: 'cyd', topic: 1 });
    const [started, finished] = await ask('/rescrape', {}, { ...admin, replies: 2 });
    expect(text(started)).toContain('Started collecting bakers.');
    expect(text(finished)).toContain('Finished with 1 new post.');
  });

  test('a second /rescrape joins the run under way', async () => {
    const gate = {};
    const opened = new Promise((resolve) => (gate.open = resolve));
    forum.intercept = () => opened;
    forum.requests.length = 0;
    const all = () => [...chat.slack.messages.map(slackText), ...chat.discord.messages.map(discordText)];
    const finished = () => all().filter((said) => said.includes('Finished with 0 new posts')).length;
    const before = finished();
    await ask('/rescrape', {}, admin);
    const [second] = await ask('/rescrape', {}, admin);
    gate.open();
    expect(text(second)).toContain('Joined the run already under way for bakers.');
    await until(() => finished() === before + 2);
    expect(forum.requests).toEqual(['/posts.json']);
  });
});

describe('Slack', () => {
  test('a hostile title pings nobody and is no formula', async () => {
    const [message] = await chat.askSlack('/top-topics 2024-06');
    expect(slackText(message)).toContain('&lt;!channel&gt; &lt;@U0000000001&gt;');
    expect(JSON.stringify(message.blocks)).not.toMatch(/<[!@]|<script|\\u0007/);
    expect(message.blocks.filter((block) => block.text.type === 'mrkdwn' && !block.text.verbatim)).toEqual([]);
    expect(readCsv(message.files[1].data)[1][0]).toMatch(/^'=SUM\(A1\) <!channel>/);
    expect(message.files[0].alt).toContain('Bar chart');
  });

  test('outside its channels, the bot answers in text and says how to fix that', async () => {
    const [message] = await chat.askSlack(`/top-users ${PERIOD}`, { channel_id: SLACK.uninvited });
    expect(message.via).toBe('response_url');
    expect(slackText(message)).toMatch(/\/invite @Boucle[^]*1\. ann — 3 posts/);
  });

  test('where only pictures may be uploaded, the chart still is', async () => {
    chat.slack.replyOnce('files.completeUploadExternal', { body: { ok: false, error: 'file_uploads_except_images_disabled' } });
    const [message] = await chat.askSlack(`/top-users ${PERIOD}`);
    expect(message.files.map((file) => file.name)).toEqual(['top-users.png']);
  });

  test('someone under "admins:" is an admin', async () => {
    expect((await chat.askSlack('/boucle-admin rescrape bakers full', { user_id: 'U0000000077', replies: 2 })).map(slackText)[0]).toContain('again, history included');
  });

  test('curly quotes and entities are read as typed', async () => {
    const [message] = await chat.askSlack('/top-users all forum:“a &amp; b”');
    expect(slackText(message)).toContain('Unknown forum "a &amp; b"');
  });

  test('a cut socket is made again, even if the first try is refused', async () => {
    const connections = () => bot.stderr.match(/Slack is connected/g).length;
    const before = connections();
    chat.slack.replyOnce('apps.connections.open', { status: 503 });
    chat.slack.dropSockets();
    await until(() => connections() > before);
    expect(slackText((await chat.askSlack('/boucle status'))[0])).toContain('No collection is failing');
  });

  test("Slack's routine request for a new socket is followed", async () => {
    const before = bot.stderr.length;
    const opened = () => chat.slack.log.filter((entry) => entry.frame?.type === 'hello').length;
    const sockets = opened();
    chat.slack.send({ type: 'disconnect', reason: 'refresh_requested' });
    await until(() => opened() > sockets);
    expect((await chat.askSlack('/boucle help'))[0].via).toBe('response_url');
    expect(bot.stderr.slice(before)).not.toMatch(/warning|error/);
  });
});

describe('Discord', () => {
  test('commands are registered on start, and deferred before any work', async () => {
    expect(chat.discord.commands.get('global').map((command) => command.name)).toEqual(['boucle', 'boucle-data', 'boucle-admin', 'top-topics', 'top-users', 'forum-trend', 'rescrape']);
    const state = chat.discord.interact('top-users');
    await until(() => state.original?.embeds);
    expect(state.callback.type).toBe(5);
  });

  test('a hostile title pings nobody and links nowhere', async () => {
    const [message] = await chat.askDiscord('/top-topics', { period: '2024-06' });
    expect(message.allowed_mentions).toEqual({ parse: [] });
    expect(discordText(message)).not.toMatch(/@everyone|[^\\]<@|\[x\]\(/);
    expect(message.embeds[0].image.url).toBe('attachment://top-topics.png');
  });

  test.each([
    ['source', '', ['bakers']],
    ['forum', 'CAFE', ['Café']],
  ])('%s is completed from the warehouse', async (name, value, names) => {
    const state = chat.discord.interact('boucle', [{ name: 'top-users', type: 1, options: [{ name, type: 3, value, focused: true }] }], { type: 4 });
    expect((await until(() => state.callback)).data.choices.map((choice) => choice.value)).toEqual(names);
  });

  test('without the permission to attach, the bot answers in text and says how to fix that', async () => {
    const [message] = await chat.askDiscord('/top-users', { period: PERIOD }, { app_permissions: '3072' });
    expect(message.files).toEqual([]);
    expect(message.content).toMatch(/Attach Files[^]*1\. ann — 3 posts/);
  });

  test('Manage Server is enough for /boucle-admin', async () => {
    const [message] = await chat.askDiscord('/boucle-admin digest', { period: PERIOD }, { permissions: DISCORD.manageServer });
    expect(message.files.map((file) => file.name)).toContain('posts.csv');
  });
});

test('SIGTERM stops it cleanly', async () => {
  const { code, stdout, stderr } = await bot.kill();
  expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
  expect(stderr).not.toMatch(/error:|xoxb-|xapp-|fake-token/);
});
