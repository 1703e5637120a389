import { expect, onTestFinished, test, vi } from 'vitest';
import { Connection } from '../../src/chat/connection.ts';
import { chatting, discordText, slackText } from '../support/chat.js';
import { recordingLog, until } from '../support/helpers.js';
import { consoleOf } from '../support/operating.js';

const MINUTE = 60_000;

test('an hour without a platform costs a few attempts and lines, and ends within five minutes of its return', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const log = recordingLog();
  const connection = new Connection('Slack', log, new AbortController().signal);
  const backAt = Date.now() + 60 * MINUTE;
  void connection.keep(async () => {
    if (Date.now() < backAt) throw new Error('ECONNREFUSED');
    connection.up();
    await new Promise(() => undefined);
  });
  await vi.advanceTimersByTimeAsync(60 * MINUTE);
  // Nine waits that double from a second make 511 s, and the rest of the hour holds ten of five minutes.
  expect([connection.isUp, log.lines.length]).toEqual([false, 20]);
  expect(log.lines.at(-1)).toMatch(/^Slack cannot be reached \(ECONNREFUSED\)\. Trying again in 300 s\./);
  await vi.advanceTimersByTimeAsync(5 * MINUTE);
  expect(connection.isUp).toBe(true);
});

test('platforms that are down at the start, or go down later, are told of, dialled with growing waits and answered on again', async () => {
  const chat = await chatting({ console: { port: 0 } }, onTestFinished);
  const setDown = (isDown) => [chat.slack, chat.discord].forEach(({ outage }) => outage.set(isDown));
  setDown(true);
  const bot = chat.launch();
  const page = await consoleOf(bot);
  const statusIs = (status) => until(async () => (await page.health()).status === status);
  await Promise.all([bot.logged(/Slack cannot be reached/), bot.logged(/Discord cannot be reached/)]);
  expect(await page.health()).toMatchObject({ code: 200, status: 'degraded' });
  expect((await page.ask('help')).outcome).toBe('ok');
  setDown(false);
  await Promise.all([bot.logged(/Slack is connected/), bot.logged(/Discord is connected/)]);
  await statusIs('ok');

  const [seen, dials] = [bot.stderr.length, chat.discord.outage.dials];
  setDown(true);
  await until(() => /Discord cannot be reached \(its gateway/.test(bot.stderr.slice(seen)));
  // The SDK alone would have dialled twice a second while the first wait ran.
  expect(chat.discord.outage.dials - dials).toBe(1);
  expect(await page.metrics()).toContain('boucle_chat_connected{platform="discord"} 0');
  setDown(false);
  await bot.logged(/Discord is connected again/);
  await statusIs('ok');
  expect(slackText((await chat.askSlack('/boucle help'))[0])).toContain('top-users');
  expect(discordText((await chat.askDiscord('/boucle help'))[0])).toContain('top-users');
  expect((await bot.kill()).code).toBe(0);
});
