// The whole bot, connected to stand-ins for Slack and Discord.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startFakeDiscord } from '../../test/support/fake-discord.js';
import { startFakeDiscourse } from '../../test/support/fake-discourse.js';
import { startFakeSlack } from '../../test/support/fake-slack.js';
import { discordEnv, slackEnv } from '../../test/support/program.js';
import { generateTitles } from '../titles.js';
import { analyse } from './importing.js';
import { boucle, figure, median, quantile, report, ZONE } from './measure.js';
import { periodsUpTo } from './queries.js';

const CHARTS = 2000;
const PATIENCE_MS = 600_000;

async function until(isSo) {
  for (const startedAt = Date.now(); !(await isSo()); await sleep(2)) if (Date.now() - startedAt > PATIENCE_MS) throw new Error(`This never came true: ${isSo}`);
}

async function withBot(folder, config, work) {
  const [slack, discord] = await Promise.all([startFakeSlack(), startFakeDiscord()]);
  writeFileSync(join(folder, 'boucle.yaml'), JSON.stringify({ timezone: ZONE, console: { port: 0 }, commands_per_minute: 100_000, ...config }));
  const bot = boucle(folder, ['start'], { ...slackEnv(slack), ...discordEnv(discord) });
  try {
    await bot.line();
    await until(() => slack.isConnected() && discord.commands.size > 0);
    const onDiscord = (name, period) => discord.interact('boucle', [{ name, type: 1, options: [{ name: 'period', type: 3, value: period }] }]);
    await work({ pid: bot.child.pid, slack, discord, onDiscord });
  } finally {
    await bot.stop('SIGKILL');
    await Promise.all([slack.close(), discord.close()]);
  }
}

/** Five commands a second, until an import beside the bot has stored every row. */
export async function acknowledging({ folder: home, file, posts }) {
  const folder = join(home, 'busy');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  await withBot(folder, {}, async ({ slack, onDiscord }) => {
    const importing = boucle(folder, ['import', file, '--source', 'generated']);
    let isOver = false;
    const result = importing.line().finally(() => (isOver = true));
    const asked = [];
    while (!(await sleep(200, isOver))) asked.push(asked.length % 2 ? onDiscord('top-users', '7d') : slack.slash('top-users 7d').catch(() => ({})));
    if (!(await result).includes(posts.toLocaleString('en'))) throw new Error(`The import said "${await result}"`);
    await importing.stop();
    await sleep(3000);
    const times = (await Promise.all(asked)).map(({ ms = Infinity }) => ms);
    report(`Acknowledging ${times.length} commands during an import`, `p99 ${quantile(times, 0.99)} ms`, '', `median ${median(times)} ms, slowest ${Math.max(...times)} ms`, quantile(times, 0.99) < 100);
  });
  rmSync(folder, { recursive: true });
}

const residentMb = (pid) => (execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]) * 1024) / 1e6;
const peakMb = (pid) => (process.platform === 'linux' ? (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] * 1024) / 1e6 : 0);

/** Draws one chart after another, on both platforms by turns, and reports the bot's memory. */
async function drawCharts({ pid, slack, discord, onDiscord }, { end, posts }, state, between = () => undefined) {
  const lines = ['top-users', 'top-topics', 'forum-trend'].flatMap((name) => periodsUpTo(end).map((period) => [name, period]));
  const samples = [];
  for (let chart = 0; chart < CHARTS; chart++) {
    const [name, period] = lines[chart % lines.length];
    const asked = chart % 2 ? onDiscord(name, period) : await slack.slash(`${name} ${period}`);
    await until(() => (asked.original ?? slack.messages[0])?.files?.some((file) => file.name.endsWith('.png')));
    for (const kept of [slack.messages, slack.log, discord.messages, discord.log]) kept.length = 0;
    if (chart % 20 === 0) samples.push(residentMb(pid));
    if (chart % 100 === 0) between();
  }
  const quarters = [0, 1, 2, 3].map((quarter) => median(samples.slice(25 * quarter, 25 * quarter + 25)));
  const peak = Math.max(peakMb(pid), ...samples);
  const isMet = posts > 5_000_000 ? undefined : peak < 400 && quarters[3] < 1.05 * quarters[1];
  report(`Memory over ${CHARTS.toLocaleString('en')} charts, ${state}`, `at most ${figure(peak)} MB`, '', `by quarter: ${quarters.map(figure).join(', ')} MB`, isMet);
}

/** First as it starts. Then the forum gains topics, for which the bot loads the index of all its titles. */
export async function memory(generated) {
  const { folder } = generated;
  await analyse(generated);
  await withBot(folder, {}, (bot) => drawCharts(bot, generated, 'with no new topics'));

  const closers = [];
  const forum = await startFakeDiscourse([], { cleanUp: (close) => closers.push(close) });
  const titles = generateTitles(CHARTS, 2);
  function openTopic() {
    const id = Date.now();
    forum.topics[id] = { title: titles.pop() };
    forum.posts.push({ id, at: id, by: 'member_1', topic: id, cooked: `<p>${titles.pop()}</p>` });
  }
  openTopic();
  await withBot(folder, { sources: { generated: { type: 'discourse', url: forum.url, every: '5s', requests_per_second: 100 } } }, async (bot) => {
    const { slack } = bot;
    await until(async () => forum.requests.filter((path) => path === '/posts.json').length > 1);
    await until(async () => (await slack.slash('loops 7d'), await until(() => slack.messages.length), !/still waiting/.test(JSON.stringify(slack.messages.pop().blocks))));
    await drawCharts(bot, generated, 'while topics arrive', openTopic);
  });
  await Promise.all(closers.map((close) => close()));
}
