// What only Discord has. The rest is in contract.test.js.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { LONG_FORUM, PERIOD, startBakers } from '../support/bakers.js';
import { DISCORD } from '../support/chat.js';
import { cleanUps, until } from '../support/helpers.js';

/** View Channel and Send Messages. */
const TEXT_ONLY = { app_permissions: '3072' };

const cleanUp = cleanUps();
let discord, bot, venue, program;
const ask = async (...args) => (await venue.ask(...args))[0];
beforeAll(async () => {
  const team = await startBakers({}, cleanUp);
  [discord, bot, venue, program] = [team.discord, team.bot(), team.venues.Discord, team.program];
});
afterAll(() => cleanUp.run());

test('commands are registered on start, and deferred before any work', async () => {
  expect(discord.commands.get('global').map((command) => command.name)).toEqual(['boucle', 'boucle-data', 'boucle-admin', 'top-topics', 'top-users', 'forum-trend', 'rescrape']);
  const state = discord.interact('top-users');
  await until(() => state.original?.embeds);
  expect(state.callback.type).toBe(5);
});

test('without "allow:", the log says who can read the reports, and names each new server', async () => {
  await bot.logged(new RegExp(`Any Discord server that adds the bot.*discord:${DISCORD.server}`));
  discord.join('100000000000000099');
  await bot.logged(/added to discord:100000000000000099/);
  expect(bot.stderr).toContain('whose members can now read its reports');
});

test('mentions are off, and the chart is shown in the embed', async () => {
  const { raw } = await ask('/top-topics', { period: '2024-06' });
  expect(raw.allowed_mentions).toEqual({ parse: [] });
  expect(raw.embeds[0].image.url).toBe('attachment://top-topics.png');
});

test.each([
  ['boucle', 'top-users', 'source', '', ['bakers']],
  ['boucle', 'top-users', 'forum', 'CAFE', ['Café']],
  ['boucle-admin', 'unfollow', 'source', 'b', ['bakers']],
])('/%s %s completes %s from the warehouse', async (group, command, name, value, names) => {
  const named = (parts, wanted) => parts.find((part) => part.name === wanted);
  expect(named(named(named(discord.commands.get('global'), group).options, command).options, name).autocomplete).toBe(true);
  const state = discord.interact(group, [{ name: command, type: 1, options: [{ name, type: 3, value, focused: true }] }], { type: 4 });
  expect((await until(() => state.callback)).data.choices.map((choice) => choice.value)).toEqual(names);
});

test('without the permission to attach, the bot answers in text, with its buttons, and says how to fix that', async () => {
  const { files, raw, buttons } = await ask('/top-users', { period: PERIOD }, TEXT_ONLY);
  expect(files).toEqual([]);
  expect(raw.content).toMatch(/Attach Files[^]*1\. ann — 3 posts/);
  expect(buttons).toHaveLength(3);
});

test('without embeds, help still names every command, over several private messages', async () => {
  const pages = await venue.ask('/boucle help', {}, { ...TEXT_ONLY, replies: 2 });
  expect(pages.map((page) => [page.private, page.buttons.length > 0])).toEqual([[true, false], [true, true]]);
  expect(COMMANDS.filter(({ name }) => !pages.some(({ text }) => text.includes(`• ${name}:`)))).toEqual([]);
});

test('an alert in a channel that the bot cannot post in warns that nothing will arrive', async () => {
  expect((await ask('/boucle-admin alert', { watch: 'keyword rye' }, { admin: true, app_permissions: '0' })).text).toMatch(/nothing will arrive yet.*Send Messages/);
});

test('Manage Server is enough for /boucle-admin', async () => {
  const { files } = await ask('/boucle-admin digest', { period: PERIOD }, { permissions: DISCORD.manageServer });
  expect(files.map((file) => file.name)).toContain('posts.csv');
});

test('a long button whose line has been deleted says so, rather than run without its filter', async () => {
  const [button] = (await ask('/top-users', { period: '2024-06', forum: LONG_FORUM })).buttons;
  rmSync(join(program.folder, 'data/boucle.db-chat'), { recursive: true });
  expect(await venue.press(button)).toMatchObject([{ text: expect.stringContaining('This button no longer works'), private: true }]);
});
