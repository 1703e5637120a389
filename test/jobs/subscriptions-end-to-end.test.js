// Subscriptions and alerts from the built program, with the real SDKs, to loopback stand-ins.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { chatting, discordText, SLACK, slackText } from '../support/chat.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { readCsv, until } from '../support/helpers.js';
import { sourceAt } from '../support/program.js';

test('what admins set up in chat arrives in their channels, also after a kill', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(100));
  const { start, slack, discord, askSlack, askDiscord, program } = await chatting({ sources: { bakers: sourceAt(forum, { every: '1s' }) } }, onTestFinished);
  const bot = await start();
  await bot.logged(/100 new posts/);
  const admin = { user: SLACK.admin };
  const alerts = () => discord.messages.map(discordText).filter((text) => text.includes('new post mentions'));

  expect(discordText((await askDiscord('/boucle-admin alert', { watch: 'keyword brûlé', cooldown: '1s' }, { permissions: '8' }))[0])).toContain('keyword “brûlé”');
  expect(slackText((await askSlack('/boucle subscribe top-users period:all cron:"*/2 * * * * *" timezone:America/Sao_Paulo', admin))[0])).toContain('goes to this channel');
  const report = await until(() => slack.messages.find((message) => message.files?.length));
  expect([report.channel, report.files.map(({ name }) => name)]).toEqual([SLACK.channel, ['top-users.png', 'top-users.csv']]);
  await bot.logged(/Subscription 2 has reached/);
  expect(readCsv((await program.run('ask', 'subscriptions', '--csv')).stdout)[2].slice(0, 7)).toEqual(['2', 'report', 'top-users period:all', `slack:${SLACK.channel}`, '*/2 * * * * *', 'America/Sao_Paulo', expect.stringMatching(/Z$/)]);
  expect((await program.run('ask', 'unsubscribe 2')).code).toBe(0);

  const at = () => new Date().toISOString();
  forum.posts.push({ id: 101, at: at(), by: 'first', topic: 1, cooked: '<p>Tout est BRULE</p>' }, { id: 102, at: '2024-03-01T00:00:00Z', by: 'late', topic: 1, cooked: '<p>brûlé</p>' });
  await bot.logged(/Alert 1 has reached/);
  await bot.kill('SIGKILL');
  writeFileSync(join(program.folder, 'more.csv'), `id,time,author,text\nx1,${at()},imported,brûlé\n`);
  expect((await program.run('import', 'more.csv', '--source', 'bakers')).code).toBe(0);
  forum.posts.push({ id: 103, at: at(), by: 'second', topic: 1, cooked: '<p>Encore brûlé</p>' });
  await (await start()).logged(/Alert 1 has reached/);
  expect(alerts()).toEqual([expect.stringMatching(/1 new post[^]*first.*Tout est BRULE/), expect.stringMatching(/1 new post[^]*second.*Encore brûlé/)]);
});
