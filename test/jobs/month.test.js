// A month of reports and alerts, in which any call to the warehouse or a platform may fail or kill the bot, before or after it acts.
import { afterEach, expect, test, vi } from 'vitest';
import { plainMessage } from '../../src/model/reply.ts';
import { seeded } from '../support/seeded.js';
import { DAY, HOUR, MINUTE, team } from '../support/team.js';

afterEach(() => void vi.useRealTimers());

const STEP = 10 * MINUTE;
const DISCORD = { from: { venue: 'discord', channel: '7', user: '8' } };
/** Both zones change their clocks in each month, on different days. */
const MONTHS = [['2026-03-02T00:05Z', 1], ['2026-10-05T00:05Z', 2]];
const REPORTS = [
  { line: 'digest', zone: 'Europe/Paris', time: '09:00' },
  { line: 'top-users', typed: 'daily 2:30', zone: 'Europe/Paris', time: '02:30' },
  { line: 'top-topics', typed: 'daily 1:30 timezone:America/New_York', zone: 'America/New_York', time: '01:30', where: DISCORD },
  { line: 'loops', typed: 'sunday 2:30 timezone:America/New_York', zone: 'America/New_York', time: '02:30', weekday: 0 },
  { line: 'forum-trend', typed: 'monday 8:30 timezone:America/Sao_Paulo', zone: 'America/Sao_Paulo', time: '08:30', weekday: 1, where: DISCORD },
];

const clocks = Object.fromEntries(REPORTS.map(({ zone }) => [zone, new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'short' })]));
const wall = (time, zone) => clocks[zone].format(time).split(' ');

/** By day, the first instant at which the wall clock shows the time or has passed it. */
function slotsOf({ zone, time, weekday }, start, end) {
  const slots = new Map();
  for (let at = Math.floor(start / DAY - 1) * DAY; at < end; at += 30 * MINUTE) {
    const [day, clock] = wall(at, zone);
    if (clock >= time && !slots.has(day) && (weekday === undefined || new Date(day).getUTCDay() === weekday)) slots.set(day, at);
  }
  return [...slots].filter(([, at]) => at > start);
}

test.each(MONTHS)('from %s, nothing is lost, and nothing is doubled but by an answer that Slack loses', { timeout: 300_000 }, async (from, seed) => {
  const start = Date.parse(from);
  const end = start + 31 * DAY;
  vi.useFakeTimers({ now: start });
  const random = seeded(seed);
  const world = team({ digests: [{ platform: 'slack', channel: 'C1', cron: '0 9 * * *', period: 'yesterday' }] });
  world.collect();
  for (const { line, typed, where } of REPORTS.slice(1)) await world.ask(`subscribe ${line} ${typed}`, where);
  await world.ask('alert crash');
  await world.ask('alert crash cooldown:2h', DISCORD);

  const arrived = [];
  /** For each message, the times that it arrived with the bot left unable to know. */
  const unknown = new Map();
  const faults = new Set();
  const tally = { errors: 0, kills: 0 };
  let [bot, isCalm, upAt] = [undefined, true, 0];

  function startBot() {
    const life = { dead: false, unnoted: new Set() };
    const leftUnknown = (key) => unknown.set(key, (unknown.get(key) ?? 0) + 1);
    const never = new Promise(() => {});
    /** Looks are so many that at the others' rate the bot would never be up. */
    const faulty = (name, act, rate = /^(lookAt|subscriptions|pending)/.test(name) ? 0.002 : 0.12) => async (...args) => {
      if (life.dead) return never;
      const fault = !isCalm && random() < rate ? { kills: random() < 0.25, after: random() < 0.5 } : undefined;
      const result = !fault || fault.after ? await act(...args) : undefined;
      if (!fault) return life.dead ? never : result;
      faults.add(name);
      tally[fault.kills ? 'kills' : 'errors']++;
      if (name === 'post' && fault.after && !fault.kills) leftUnknown(args[2].key);
      if (!fault.kills) throw new Error(`${name} failed`);
      life.dead = true;
      for (const key of life.unnoted) leftUnknown(key);
      upAt = Date.now() + random() ** 3 * 4 * HOUR;
      return never;
    };
    const keys = new Map();
    const outlet = (knowsRetries) => ({
      post: faulty('post', async (channel, message, { key, dueAt, save }) => {
        if (!knowsRetries || !arrived.some((one) => one.key === key)) arrived.push({ channel, key, dueAt, at: Date.now(), ...message });
        life.unnoted.add(key);
        // The entry's row id, which only a checkpoint shows.
        await save(key);
      }, 0.3),
    });
    const store = {
      ...world.store,
      saveCheckpoint: async (id, key) => void keys.set(id, key),
      markDelivered: (id, ...rest) => (life.unnoted.delete(keys.get(id)), world.store.markDelivered(id, ...rest)),
    };
    const outbox = Object.fromEntries(Object.entries(store).map(([name, act]) => [name, name === 'saveCheckpoint' ? act : faulty(name, act)]));
    const run = faulty('run', async ({ line, at, zone }) => plainMessage('ok', line, wall(at, zone)[0]));
    const runCommand = (call) => run(call).catch((error) => plainMessage('failed', '', error.message));
    return Object.assign(life, { deliveries: world.start({ outbox, runCommand, outlets: { slack: outlet(false), discord: outlet(true) }, collection: { freshSince: faulty('collect', async () => {}) } }) });
  }

  const wanted = [];
  while (Date.now() < end + 12 * HOUR) {
    if (Date.now() < end && random() < 0.03) {
      wanted.push(...world.collect([{ text: 'a crash' }, { text: 'crash too' }].slice(Math.round(random()))));
      world.collect([{ text: 'all is well' }, { text: 'an old crash', time: start - DAY }]);
    }
    if (!bot || (bot.dead && Date.now() >= upAt)) bot = startBot();
    void bot.deliveries.tick();
    await vi.advanceTimersByTimeAsync(Date.now() === start ? 5 * MINUTE : STEP);
    isCalm = Date.now() >= end;
  }

  const firsts = arrived.filter(({ key }, index) => arrived.findIndex((one) => one.key === key) === index);
  for (const report of REPORTS) {
    const slots = slotsOf(report, start, Date.now());
    const got = firsts.filter(({ title }) => title.split(' ')[0] === report.line);
    expect(got.map(({ sentence }) => sentence)).toEqual(slots.map(([day]) => day));
    // A skipped time is due when the bot first sees that the clock has jumped, within the half hour.
    expect(got.filter(({ dueAt, at }, index) => at < dueAt || dueAt < slots[index][1] || dueAt > slots[index][1] + (wall(slots[index][1], report.zone)[1] === report.time ? 0 : 30 * MINUTE))).toEqual([]);
  }
  for (const channel of ['C1', '7']) {
    const alerts = firsts.filter((one) => one.channel === channel && one.title.startsWith('Alert'));
    expect(alerts.flatMap(({ sections }) => sections[0].rows.map(({ url }) => url.split('/').at(-1)))).toEqual(wanted);
  }
  const doubles = firsts.map(({ key }) => ({ key, extra: arrived.filter((one) => one.key === key).length - 1 }));
  expect(doubles.filter(({ key, extra }) => extra > (unknown.get(key) ?? 0))).toEqual([]);
  expect([...faults]).toEqual(expect.arrayContaining(['register', 'record', 'pending', 'collect', 'run', 'lookAt', 'messageFor', 'post', 'markFailed', 'markDelivered']));
  expect(Math.min(tally.kills, tally.errors, wanted.length)).toBeGreaterThan(50);
  console.info({ ...tally, messages: firsts.length, posts: wanted.length, doubled: arrived.length - firsts.length });
});
