import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { splitSubscription } from '../../commands/parts/subscription-line.ts';
import { createSay } from '../../src/i18n/index.ts';
import { plainMessage } from '../../src/model/reply.ts';
import { nextDue } from '../../src/model/slots.ts';
import { DAY, HOUR, IN_SLACK, MINUTE, runFor, team, textOf } from '../support/team.js';

// A Wednesday.
beforeEach(() => void vi.useFakeTimers({ now: Date.parse('2026-06-03T10:00Z') }));
afterEach(() => void vi.useRealTimers());
const split = (text) => splitSubscription(text, { say: createSay('UTC') });

describe('a schedule', () => {
  test.each([
    ['0 9 * * *', ['daily', 'daily 9:00', 'every day at 9', '9am', 'Daily 09:00', '9:00 daily', 'tous les jours à 9h', 'todo dia às 9h', 'todos os dias 9:00', 'quotidien 9 heures', 'every:day at:9:00', '0 9 * * *']],
    ['30 8 * * 1', ['monday 8:30', 'Mondays at 8.30am', 'weekly 8:30', 'every week on mon 8:30', 'tous les lundis à 8h30', 'le lundi 8h30', 'toda segunda-feira às 8h30', 'às segundas 8:30', 'schedule:"monday 8:30"']],
    ['0 18 * * 1,2,3,4,5', ['weekdays 6pm', 'mon-fri 18:00', 'du lundi au vendredi à 18h', 'en semaine 18h', 'dias úteis às 18h', 'de segunda a sexta 18h', 'segunda-feira a sexta-feira 18h']],
    ['0 12 * * 2,4', ['tuesday and thursday noon', 'tue,thu 12pm', 'mardi et jeudi à midi', 'terça e quinta ao meio-dia']],
    ['0 0 * * 1,6,7', ['sat-mon midnight', 'saturday to monday 12am']],
    ['0 9 1 * *', ['monthly', 'monthly 9:00', 'chaque mois le 1er à 9h', 'mensal 9h']],
    ['0 9 15 * *', ['monthly 15 9:00', 'every month on the 15th at 9am', 'todo mês dia 15 às 9h']],
    ['0 9 L * *', ['monthly last 9:00']],
    ['0 * * * *', ['hourly', 'toutes les heures', 'de hora em hora']],
    ['15 * * * *', ['hourly at :15']],
  ])('%s', (cron, spellings) => {
    expect(spellings.map((text) => [text, split(text)])).toMatchObject(spellings.map((text) => [text, { cron, report: [] }]));
  });

  test.each([
    ['top-users 10 daily 9:00', 'top-users 10'],
    ['top-users 12h daily 9:00', 'top-users 12h'],
    ['top-users 12h daily', 'top-users 12h'],
    ['daily 9:00 top-users 7d', 'top-users 7d'],
    ['forum-trend day daily 9:00 forum:"Off topic monday"', 'forum-trend day forum:"Off topic monday"'],
    ['search monday daily 9:00', 'search monday'],
  ])('is told from the report in %s', (text, report) => {
    expect(split(text)).toMatchObject({ cron: '0 9 * * *', report: report.match(/\S+"[^"]*"|\S+/g) });
  });

  test.each(['daily 25:00', 'monday 8:75', 'search crash mondy 8:30', 'monthly 31 9:00', 'search crash daily 13pm', 'search crash every 2 days 9:00', 'top-users', 'cron:"61 * * * *"'])('%s is refused', (text) => {
    expect(() => split(text)).toThrow(/No schedule can be read|not a cron expression/);
  });

  test('the next run of a time that a clock change skips or repeats', () => {
    const next = (after) => new Date(nextDue('30 2 * * *', Date.parse(after), 'Europe/Paris')).toISOString();
    expect(next('2026-03-28T12:00Z')).toBe('2026-03-29T01:00:00.000Z');
    expect(next('2026-10-24T12:00Z')).toBe('2026-10-25T00:30:00.000Z');
    expect(next('2026-10-25T01:10Z')).toBe('2026-10-26T01:30:00.000Z');
  });
});

describe('subscribe', () => {
  test('stores a report with its own zone, which subscriptions lists with its next run', async () => {
    const { ask, csv } = team();
    const { sentence } = await ask('subscribe top-users period:7d monday 8:30 timezone:America/Sao_Paulo');
    expect(sentence).toBe('“top-users period:7d” goes to this channel every Monday at 8:30 (America/Sao_Paulo). The next is on 8 Jun 2026, 08:30.');
    await ask('subscribe daily 9:00');
    await ask('subscribe', { from: { venue: 'discord', channel: '7', user: '8' }, options: { when: 'friday 6pm', report: 'top-topics limit:3', period: '7d', timezone: 'new york' } });
    await ask('subscribe sunday 9:00 UTC to:slack:C9', {});
    expect((await csv('subscriptions')).map((row) => row.join('|'))).toEqual([
      'id|kind|command|channel|schedule|timezone|last_delivery|next_run|waiting|error',
      '1|report|top-users period:7d|slack:C1|monday 8:30|America/Sao_Paulo||2026-06-08T11:30:00.000Z|0|',
      '2|report|digest|slack:C1|daily 9:00|Europe/Paris||2026-06-04T07:00:00.000Z|0|',
      '3|report|top-topics limit:3 period:7d|discord:7|friday 18:00|America/New_York||2026-06-05T22:00:00.000Z|0|',
      '4|report|digest|slack:C9|sunday 9:00|UTC||2026-06-07T09:00:00.000Z|0|',
    ]);
  });

  test.each([
    ['subscribe top-user daily 9:00', 'Did you mean "top-users"?'],
    ['subscribe top-users period:soon daily 9:00', '"soon" is not a period'],
    ['subscribe top-users user:zed daily 9:00', 'Unknown user "zed"'],
    ['subscribe rescrape daily 9:00', 'cannot be scheduled'],
    ['subscribe unsubscribe 1 daily 9:00', 'cannot be scheduled'],
    ['subscribe daily 9:00 timezone:Europe/Pariss', 'Did you mean "Europe/Paris"?'],
    ['subscribe daily 9:00 timezone:BST', 'Unknown time zone'],
    ['subscribe daily 9:00 to:slack:C2', 'type the command in the channel'],
    ['subscribe daily 9:00 to:general', 'not a channel'],
  ])('%s is refused, and stores nothing', async (line, why) => {
    const { ask, collect, warehouse } = team();
    collect([{}]);
    expect(await ask(line)).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining(why) });
    expect(await warehouse.subscriptions()).toEqual([]);
  });

  test('is for admins, and adds nothing twice', async () => {
    const { ask, warehouse } = team();
    for (const line of ['subscribe daily', 'alert spike', 'subscriptions', 'unsubscribe 1']) expect((await ask(line, { from: IN_SLACK }, false)).outcome).toBe('refused');
    await ask('subscribe daily');
    expect((await ask('subscribe digest every day at 9am')).notes).toEqual([expect.stringContaining('already')]);
    expect(await warehouse.subscriptions()).toHaveLength(1);
  });

  test('unsubscribe ends one by number or name, and never guesses', async () => {
    const { ask, warehouse } = team();
    for (const line of ['subscribe daily', 'subscribe top-users daily', 'alert spike', 'alert crash']) await ask(line);
    await ask('subscribe daily', {});
    expect((await ask('unsubscribe')).sentence).toContain('Several match');
    expect((await ask('unsubscribe 9')).outcome).toBe('usage');
    const left = [];
    for (const line of ['unsubscribe #2', 'unsubscribe digest', 'unsubscribe all']) left.push(await ask(line).then(async () => (await warehouse.subscriptions()).map(({ id }) => id).join()));
    expect(left).toEqual(['1,3,4,5', '3,4,5', '5']);
  });
});

describe('a subscription', () => {
  test('is picked up by the running bot, cuts days in its own zone, and stops when it is ended', async () => {
    const { ask, collect, start, sent, csv } = team({ digests: [{ platform: 'slack', channel: 'C5', cron: '0 9 1 1 *', period: '1y' }] });
    // The first is on the 2nd in São Paulo and on the 3rd in Paris.
    collect([{ time: Date.parse('2026-06-03T01:00Z'), by: 'owl' }, { time: Date.parse('2026-06-03T05:00Z'), by: 'lark' }]);
    const bot = start();
    await runFor(vi, bot, MINUTE);
    await ask('subscribe top-users yesterday daily 8:30 timezone:America/Sao_Paulo');
    await runFor(vi, bot, 2 * HOUR, MINUTE);
    expect(sent.map(textOf)).toEqual([expect.stringMatching(/^Top users, 2 Jun 2026 \(#1\)\n[^]*owl/)]);
    expect(textOf(sent[0])).not.toMatch(/lark|not running/);
    expect((await csv('subscriptions')).slice(1).map((row) => row.slice(1, 8).join('|'))).toEqual([
      'report|top-users yesterday|slack:C1|daily 8:30|America/Sao_Paulo|2026-06-03T11:30:00.000Z|2026-06-04T11:30:00.000Z',
      'config|digest period:1y|slack:C5|0 9 1 1 *|Europe/Paris||2027-01-01T08:00:00.000Z',
    ]);
    await ask('unsubscribe');
    await runFor(vi, bot, 2 * DAY, HOUR);
    expect(sent).toHaveLength(1);
  });

  test('says why there is no report, once what it names has gone', async () => {
    const { ask, collect, db, start, sent, csv } = team();
    collect([{ by: 'ann' }]);
    await ask('subscribe top-topics user:ann daily 13:00');
    db.run("UPDATE authors SET name = 'other', folded = 'other'");
    await runFor(vi, start(), 2 * HOUR, MINUTE);
    expect(sent.map(textOf)).toEqual([expect.stringMatching(/^No report: #1 top-topics user:ann\nUnknown user "ann"/)]);
    expect((await csv('subscriptions'))[1].slice(6)).toEqual(['', '2026-06-04T11:00:00.000Z', '0', expect.stringContaining('Unknown user')]);
  });

  test('says once that a report is late, and sends it when it can be made', async () => {
    const { ask, start, sent, runCommand } = team();
    await ask('subscribe top-users daily 13:00');
    let isBroken = true;
    const bot = start({ runCommand: async (...call) => (isBroken ? plainMessage('failed', '', 'disk I/O error') : runCommand(...call)) });
    await runFor(vi, bot, 3 * HOUR, MINUTE);
    expect(sent.map(textOf)).toEqual([expect.stringMatching(/^Report delayed: #1 top-users\n.*disk I\/O error/)]);
    isBroken = false;
    await runFor(vi, bot, HOUR, MINUTE);
    expect(sent.map(({ title }) => title.slice(0, 9))).toEqual(['Report de', 'Top users']);
  });

  test('after days without the bot, the latest report says that earlier ones were missed', async () => {
    const { ask, start, sent } = team();
    await ask('subscribe top-users daily 9:00');
    vi.setSystemTime(Date.now() + 3 * DAY);
    await runFor(vi, start(), MINUTE);
    expect(sent.map(textOf)).toEqual([expect.stringContaining('not running when earlier ones were due, from 4 Jun 2026, 09:00 on')]);
  });

  test('for a platform with no token, it waits, and subscriptions and status say why', async () => {
    const { ask, start } = team();
    await ask('subscribe daily 13:00 to:discord:7', {});
    await runFor(vi, start(), 2 * HOUR, MINUTE);
    for (const line of ['subscriptions', 'status']) expect(textOf(await ask(line))).toContain('no token for discord');
  });
});
