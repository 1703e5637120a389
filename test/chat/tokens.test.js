import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { chatting, discordText, slackText } from '../support/chat.js';
import { slackEnv } from '../support/program.js';

test.each(['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN'])('a bad %s stops Slack, and Discord goes on', async (variable) => {
  const chat = await chatting({}, onTestFinished);
  const bot = chat.launch({ [variable]: 'xapp-wrong' });
  await Promise.all([bot.logged(new RegExp(`Slack is off: it refused ${variable} \\(invalid_auth\\)`)), bot.logged(/Discord is connected/)]);
  expect(discordText((await chat.askDiscord('/boucle help'))[0])).toContain('top-users');
  expect((await bot.kill()).code).toBe(0);
});

test('a bad DISCORD_TOKEN stops Discord, and Slack goes on', async () => {
  const chat = await chatting({}, onTestFinished);
  const bot = chat.launch({ DISCORD_TOKEN: 'wrong' });
  await Promise.all([bot.logged(/Discord is off: it refused DISCORD_TOKEN/), bot.logged(/Slack is connected/)]);
  expect(slackText((await chat.askSlack('/boucle help'))[0])).toContain('top-users');
  expect((await bot.kill()).code).toBe(0);
});

test('tokens are read from a .env beside the config, as Notepad saves it', async () => {
  const chat = await chatting({}, onTestFinished);
  const lines = Object.entries(slackEnv(chat.slack)).map(([name, value]) => `${name}="${value}"\r\n`);
  writeFileSync(join(chat.program.folder, '.env'), Buffer.from(`\ufeff${lines.join('')}`, 'utf16le'));
  await chat.program.launch(['start']).logged(/Slack is connected/);
  expect(chat.slack.isConnected()).toBe(true);
});

test('one Slack token without the other names the missing one', async () => {
  const chat = await chatting({}, onTestFinished);
  const bot = chat.launch({ SLACK_APP_TOKEN: '' });
  await bot.logged(/Discord is connected/);
  expect(bot.stderr).toContain('Slack is off: it needs SLACK_APP_TOKEN');
});
