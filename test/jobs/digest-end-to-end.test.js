// Digests from the built program, with the real SDKs, to loopback stand-ins.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { chatting, DISCORD, discordText, SLACK, slackText } from '../support/chat.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { isPng, readCsv, until } from '../support/helpers.js';
import { sourceAt } from '../support/program.js';

const DAY = 86_400_000;
const TO = { slack: `slack:${SLACK.channel}`, discord: `discord:${DISCORD.channel}` };
const FILES = ['top-users.png', 'top-topics.png', 'forum-trend.png', 'posts.csv', 'top-users.csv', 'top-topics.csv', 'forum-trend.csv'];
const fileOf = (message, name) => message.files.find((file) => file.name === name).data;
const reached = (bot, count) => until(() => bot.stderr.match(/The digest has reached/g)?.length >= count);

/** A bot that was first started a week ago and has been down since, so that one digest is owed to each of `to`. */
async function owingDigests({ to = Object.values(TO), posts = hourlyPosts(100), ...options } = {}) {
  const forum = await startFakeDiscourse(posts);
  // Twelve hours from now, so that no further slot comes during the test.
  const cron = `0 ${(new Date().getUTCHours() + 12) % 24} * * *`;
  const chat = await chatting({ sources: { bakers: sourceAt(forum) }, digests: to.map((channel) => ({ to: channel, cron, period: '2024-02-29' })) }, onTestFinished, options);
  const first = await chat.start();
  await first.logged(/new posts/);
  await first.kill();
  expect([...chat.slack.messages, ...chat.discord.messages]).toEqual([]);
  const db = new Database(join(chat.program.folder, 'data/boucle.db'));
  db.prepare('UPDATE schedules SET since = since - ?').run(7 * DAY);
  db.close();
  return { forum, ...chat };
}

test('at its time, the digest collects first, then posts one message on each platform', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(100));
  const digests = Object.values(TO).map((to) => ({ to, cron: '*/3 * * * * *', period: '2024-02-29' }));
  const { start, slack, discord } = await chatting({ sources: { bakers: sourceAt(forum, { every: '1d' }) }, digests }, onTestFinished);
  await (await start()).logged(/100 new posts/);
  forum.posts.push({ id: 101, at: '2024-02-29T23:30:00Z', by: 'newcomer', topic: 1 });

  for (const [{ messages }, text] of [[slack, slackText], [discord, discordText]]) {
    const message = await until(() => messages.find((one) => text(one).includes('newcomer')));
    expect(text(message)).toMatch(/Digest, 29 Feb 2024\*?\n4 members in 5 topics wrote 25 posts, up 4% from 24 in the period before\.[^]*Top users[^]*Top topics/);
    expect(text(message)).not.toContain('stale');
    expect(message.files.map((file) => file.name)).toEqual(FILES);
    expect(message.files.slice(0, 3).every((file) => isPng(file.data))).toBe(true);
    expect(readCsv(fileOf(message, 'posts.csv'))).toHaveLength(1 + 25);
    expect(readCsv(fileOf(message, 'forum-trend.csv'))).toHaveLength(1 + 30);
  }
});

test('one missed while the bot was down is sent once, and a restart does not send it again', async () => {
  const { start, slack, discord, askSlack } = await owingDigests();
  const bot = await start();
  await reached(bot, 2);
  await bot.kill('SIGKILL');
  const again = await start();
  await askSlack('/rescrape', { replies: 2 });
  await again.kill();
  expect(slack.messages.filter((message) => message.via === 'files')).toHaveLength(1);
  expect(discord.messages).toHaveLength(1);
});

test('when collection fails, the digest still comes, and says that its data is stale', async () => {
  const { forum, start, slack } = await owingDigests({ to: [TO.slack] });
  forum.intercept = (_url, _request, response) => void response.writeHead(403, { 'cf-mitigated': 'challenge' }).end();
  await reached(await start(), 1);
  expect(slackText(slack.messages[0])).toMatch(/The data of bakers is stale.*blocked by the site/);
});

test('it is retried until the bot is invited, and status says why it waits', async () => {
  const { start, slack, askDiscord } = await owingDigests({ to: [`slack:${SLACK.uninvited}`] });
  const bot = await start();
  await bot.logged(/has not reached slack:C0000000002.*\/invite @Boucle/);
  expect(discordText((await askDiscord('/boucle status'))[0])).toContain('has not reached slack:C0000000002');
  slack.channels[SLACK.uninvited].member = true;
  await reached(bot, 1);
  expect(slack.messages.map((message) => message.files.length)).toEqual([FILES.length]);
});

test('an answer that Slack loses does not double it, even across a kill', async () => {
  const { start, slack } = await owingDigests({ to: [TO.slack] });
  slack.replyOnce('files.completeUploadExternal', { status: 502 }, { afterActing: true });
  slack.replyOnce('files.info', { status: 502 });
  const bot = await start();
  await bot.logged(/has not reached/);
  await bot.kill('SIGKILL');
  await reached(await start(), 1);
  expect(slack.messages).toHaveLength(1);
});

test('nor does a share that Slack is slow to report', async () => {
  const { start, slack } = await owingDigests({ to: [TO.slack] });
  slack.replyOnce('files.completeUploadExternal', { status: 502 }, { afterActing: true });
  slack.replyOnce('files.info', { body: { ok: true, file: { channels: [] } } });
  await reached(await start(), 1);
  expect(slack.messages).toHaveLength(1);
});

test("on Discord, another time's digest with the same title is not taken for this one", async () => {
  const { start, discord } = await owingDigests({ to: [TO.discord] });
  discord.messages.push({ via: 'channel', id: '1', content: '-# <t:1700000000:f>', embeds: [{ title: 'Digest, 29 Feb 2024' }], files: [] });
  // The SDK itself tries four times.
  for (let tries = 0; tries < 4; tries++) discord.replyOnce(/^POST \/channels/, { status: 503 });
  await reached(await start(), 1);
  expect(discord.messages).toHaveLength(2);
});

test('a share that Slack never acted on is made again', async () => {
  const { start, slack } = await owingDigests({ to: [TO.slack] });
  slack.replyOnce('files.completeUploadExternal', { status: 502 });
  await reached(await start(), 1);
  expect(slack.messages.map((message) => message.files.length)).toEqual([FILES.length]);
});

test('Discord is asked whether it has the digest, once its nonce may have expired', async () => {
  const { start, discord, program } = await owingDigests({ to: [TO.discord] });
  const bot = await start();
  await reached(bot, 1);
  await bot.kill();
  expect(discord.messages[0]).toMatchObject({ enforce_nonce: true, nonce: expect.stringMatching(/^\w{25}$/) });
  // As if the bot had been killed before it heard back, and had stayed down for an hour.
  delete discord.messages[0].nonce;
  const db = new Database(join(program.folder, 'data/boucle.db'));
  db.prepare('UPDATE outbox SET delivered_at = NULL, checkpoint = ?').run(String(Date.now()));
  db.close();
  await reached(await start(), 1);
  expect(discord.messages).toHaveLength(1);
});

test("a posts.csv over the server's limit is zipped and cut, with a note", async () => {
  const posts = hourlyPosts(100).map((post) => ({ ...post, cooked: randomBytes(20_000).toString('hex') }));
  const { start, discord } = await owingDigests({ to: [TO.discord], posts, discordOptions: { maxFileBytes: 300_000 } });
  await reached(await start(), 1);
  const [message] = discord.messages;
  const rows = readCsv(unzipSync(fileOf(message, 'posts.csv.zip'))['posts.csv']).length - 1;
  expect(discordText(message)).toContain(`posts.csv is cut to its first ${rows} rows of 24`);
});
