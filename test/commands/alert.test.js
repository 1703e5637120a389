import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { excerpt, keywordPattern } from '../../src/analysis/keywords.ts';
import { negativeBinomialTail } from '../../src/analysis/unusual.ts';
import { fold } from '../../src/model/text.ts';
import { ImportPosts } from '../../src/warehouse/import-posts.ts';
import { importSource } from '../../src/warehouse/import-source.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { StreamWriter } from '../../src/warehouse/stream-writer.ts';
import { caughtUp } from '../support/analysed.js';
import { tempFolder } from '../support/helpers.js';
import { seeded } from '../support/seeded.js';
import { DAY, HOUR, MINUTE, runFor, team, textOf } from '../support/team.js';

const START = Date.parse('2026-04-08T10:00Z');
beforeEach(() => void vi.useFakeTimers({ now: START }));
afterEach(() => void vi.useRealTimers());
const many = (count, post) => Array.from({ length: count }, (_, index) => post(index));

async function watching(line, history = [{ time: START - DAY }], config = {}) {
  const world = team(config);
  world.collect(history);
  const made = await world.ask(line);
  expect(made).toMatchObject({ outcome: 'ok' });
  const bot = world.start();
  return { ...world, made, bot, pass: (ms, step) => runFor(vi, bot, ms, step), links: () => world.sent.map(({ sections }) => sections.flatMap(({ rows }) => rows.map(({ url }) => url?.split('/').at(-1)))) };
}

test.each([
  ['alert crash', 'keyword “crash”'],
  ['alert keyword "data loss",crash', 'keyword “data loss, crash”'],
  ['alert keyword:"data loss" user:ann', 'keyword “data loss” (user:ann)'],
  ['alert keyword spike', 'keyword “spike”'],
  ['alert keyword std::vector', 'keyword “std::vector”'],
  ['alert volume spike', 'volume spike'],
  ['alert spike 3x min:5', 'volume spike'],
  ['alert sentiment', 'fall in sentiment'],
  ['alert returning loop', 'returning loop'],
  ['alert sources', 'failing or silent sources'],
])('%s watches %s', async (line, name) => {
  expect((await watching(line)).made.title).toBe(`Alert #1: ${name}`);
});

test.each([
  ['alert keyword', 'Name the words'],
  ['alert keyword *', 'Name the words'],
  ['alert list', 'lookups'],
  ['alert list nothing', 'nothing'],
  ['alert spike cooldwn:1h', 'Did you mean "cooldown"?'],
  ['alert crash source:other', 'Unknown source'],
  ['alert crash min:3', 'only for'],
  ['alert spike 1x', 'more than 1'],
])('%s is refused', async (line, why) => {
  expect(await team().ask(line)).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining(why) });
});

describe('a keyword', () => {
  test.each([
    ['crash', 'It CRASHED', false], ['crash*', 'It CRASHED', true], ['art', 'a start', false], ['cafe', 'Un café !', true], ['c++', 'in C++17', true],
    ['a.b', 'axb', false], ['data loss', 'data\n loss', true], ['x, (y', 'f(y)', true], ['東京', '私は東京に行く', true],
  ])('%s in %j: %s', (words, text, found) => expect(keywordPattern(words).test(fold(text))).toBe(found));

  test('is shown in its context', () => {
    expect(excerpt(`${'été '.repeat(300)}a b c d e f Crash here`, keywordPattern('crash'))).toBe('…a b c d e f Crash here');
  });

  test('gives one message for a burst, then cools down, then tells only what is new', async () => {
    const { collect, pass, sent, links } = await watching('alert crash');
    const burst = [];
    for (const post of [{ text: 'A crash', by: 'bob' }, { title: 'Crash at start' }]) {
      burst.push(...collect([post]));
      collect([{ text: 'Fine', topic: burst.at(-1), by: 'eve' }]);
      await pass(5000);
    }
    await pass(MINUTE);
    expect(textOf(sent[0])).toContain('2 new posts mention “crash”.\nTopic 2: bob, 8 Apr 2026, 12:00 — A crash https://forum.example/p/2');
    const later = collect(many(12, () => ({ text: 'crash' })));
    await pass(13 * MINUTE);
    expect(links()).toEqual([burst]);
    await pass(HOUR, MINUTE);
    expect(links()).toEqual([burst, later.slice(2)]);
    expect(sent[1].sentence).toBe('12 new posts mention “crash”.');
  });

  test('never fires on history: stored before, stored late, imported, or from a first crawl', async () => {
    const { collect, put, pass, links } = await watching('alert crash', [{ text: 'crash' }]);
    collect([{ text: 'crash', time: START - HOUR }]);
    await pass(3 * DAY, HOUR);
    collect();
    await pass(MINUTE);
    collect([{ text: 'crash', time: Date.now() - 2 * DAY }]);
    put([{ text: 'crash' }]);
    put([{ text: 'crash' }], 'archive');
    collect([{ text: 'crash', time: Date.now() - 10 * MINUTE }], { name: 'second' });
    await pass(HOUR, MINUTE);
    expect(links()).toEqual([]);
    const fresh = collect([{ text: 'crash' }], { name: 'second' });
    await pass(MINUTE);
    expect(links()).toEqual([fresh]);
  });

  test('does not take an import for news while a run is under way, or was killed', async () => {
    const { db, put, pass, links } = await watching('alert crash');
    new SourceStore(db, { name: 'forum' }).startRun('schedule', Date.now());
    const post = { id: 'x', time: Date.now(), author: 'ann', text: 'crash', url: 'https://forum.example/p/x' };
    await db.inBulk(async () => new ImportPosts(db, importSource(db, 'forum'), Date.now()).inBatch(['x'], (write) => write(post)));
    const collected = put([{ text: 'crash' }]);
    await pass(MINUTE);
    expect(links()).toEqual([collected]);
  });

  test('what was written while the bot was down is news', async () => {
    const { collect, pass, links } = await watching('alert crash');
    vi.setSystemTime(START + 3 * DAY);
    const ids = collect([{ text: 'crash', time: START + HOUR }]);
    await pass(MINUTE);
    expect(links()).toEqual([ids]);
  });

  test('a queued message holds no words, and leaves out what has been erased since', async () => {
    const { collect, ask, db, start, sent, csv } = team();
    collect();
    await ask('alert crash cooldown:1s');
    const down = start({ outlets: { slack: { post: () => Promise.reject(new Error('down')) } } });
    const [first] = collect([{ text: 'crash secret', by: 'bob' }, { text: 'crash public' }]);
    await runFor(vi, down, MINUTE);
    const [alone] = collect([{ text: 'crash secret' }]);
    await runFor(vi, down, MINUTE);
    await down.stop();
    expect((await csv('subscriptions'))[1].slice(-2)).toEqual(['2', 'down']);
    expect(JSON.stringify([db.all('SELECT * FROM outbox'), db.all('SELECT * FROM schedules')])).not.toMatch(/secret|public|bob/);
    for (const key of [first, alone]) new StreamWriter(db, 1, Date.now()).erase(key);
    await runFor(vi, start(), MINUTE);
    expect(sent.map(textOf)).toEqual([expect.stringMatching(/1 new post mentions[^]*crash public/)]);
    expect(textOf(sent[0])).not.toMatch(/secret|bob/);
  });

  test('the watermark does not move unless the message is recorded', async () => {
    const { collect, pass, db, links } = await watching('alert crash');
    db.run("CREATE TRIGGER full BEFORE INSERT ON outbox BEGIN SELECT raise(ABORT, 'disk full'); END");
    const ids = collect([{ text: 'crash' }]);
    await pass(5 * MINUTE);
    db.run('DROP TRIGGER full');
    await pass(MINUTE);
    expect(links()).toEqual([ids]);
  });
});

test('a list is read as it is now, and a missing file is told of once and loses nothing', async () => {
  const file = join(tempFolder(), 'vips.csv');
  writeFileSync(file, 'name\nBob\n');
  const { collect, pass, sent, links } = await watching('alert list vips cooldown:1s', undefined, { lookups: [{ name: 'vips', file, key: 'name', on: 'author' }] });
  const [bob] = collect([{ by: 'bob' }, { by: 'eve' }]);
  await pass(MINUTE);
  rmSync(file);
  const [, eve] = collect([{ by: 'bob' }, { by: 'eve' }]);
  await pass(MINUTE);
  writeFileSync(file, 'name\neve\n');
  await pass(MINUTE);
  expect(links()).toEqual([[bob], [], [eve]]);
  expect(textOf(sent[1])).toMatch(/cannot be checked[^]*no such file/);
});

test('a loop is told of when a new topic joins one of an earlier day, once analysis has come to it', async () => {
  const { collect, db, pass, sent, links } = await watching('alert loop', [{ time: START - 9 * DAY }, { time: START - 2 * DAY }]);
  const [back] = collect([{ title: 'Android build' }, {}, {}, { topic: '1', by: 'eve' }], { analysed: false });
  await pass(MINUTE);
  [1, 1, 1, 2, 2].forEach((loop, index) => db.run("INSERT INTO groupings (topic_id, found_id, loop_id, wording) VALUES (?, 0, ?, '')", index + 1, loop));
  caughtUp(db);
  await pass(MINUTE);
  expect(links()).toEqual([[back]]);
  expect(textOf(sent[0])).toContain('Android build: seen 2 times before, first on 30 Mar 2026');
});

describe('a spike', () => {
  // Wednesdays at noon in Paris are busy, on both sides of the clock change of 29 March. Other hours have one post.
  const noons = ['04-01T10', '03-25T11', '03-18T11', '03-11T11', '03-04T11', '02-25T11', '02-18T11', '02-11T11'].map((hour) => Date.parse(`2026-${hour}:00Z`));
  const history = [...many(60 * 24, (hours) => ({ time: START - (hours + 1) * HOUR })), ...noons.flatMap((time) => many(29, () => ({ time })))];

  test('is judged against the same weekday and hour, and told once', async () => {
    const { collect, pass, sent } = await watching('alert spike cooldown:1s', history);
    const [topic] = collect(many(35, () => ({})));
    await pass(HOUR, MINUTE);
    expect(sent).toEqual([]);
    for (let round = 0; round < 2; round++) {
      collect(many(35, () => ({ topic })));
      await pass(MINUTE);
    }
    expect(sent.map(textOf)).toEqual([expect.stringContaining(`35 posts in the hour from 8 Apr 2026, 13:00, against 1.0 on average for that weekday and hour over 8 weeks: 35.0 times as many.\nTopic ${topic}: 35 posts`)]);
  });

  test('is not made by an import, nor where there is too little history', async () => {
    const old = await watching('alert spike', history);
    old.put(many(500, () => ({})));
    old.collect([{}]);
    const young = await watching('alert spike');
    young.collect(many(500, () => ({})));
    for (const { pass } of [old, young]) await pass(5 * MINUTE);
    expect([old.sent, young.sent, old.made.notes]).toEqual([[], [], []]);
    expect(young.made.notes).toEqual([expect.stringContaining('needs 21 days')]);
  });

  test('the tail of a negative binomial of size 1 is geometric', () => {
    expect(negativeBinomialTail(10, 3, 12)).toBeCloseTo(0.75 ** 10, 12);
  });
});

describe('sentiment', () => {
  const random = seeded(1);
  const history = many(30 * 24, (hours) => ({ time: START - (hours + 1) * HOUR, by: `m${hours % 50}`, score: 0.4 + 0.4 * random() }));

  test('falls when many members are gloomy, and not when one is', async () => {
    const { collect, pass, sent, links } = await watching('alert sentiment', history);
    collect([...many(100, () => ({ by: 'ranter', score: 0.2 })), ...many(10, (index) => ({ by: `m${index}`, score: 0.6 }))]);
    await pass(HOUR, MINUTE);
    expect(sent).toEqual([]);
    const gloomy = collect(many(9, (index) => ({ by: `g${index}`, score: 0.1 })));
    await pass(HOUR, MINUTE);
    collect([{ score: 0.5 }]);
    await pass(2 * DAY, HOUR);
    // (0.2 + 10 × 0.6 + 9 × 0.1) / 20 = 0.355
    expect(sent.map(({ sentence }) => sentence)).toEqual([expect.stringMatching(/down 4\d%, to 0.3[56] from a usual 0.6\d, among the 20 members/)]);
    expect(links()).toEqual([gloomy.slice(0, 3)]);
  });
});

describe('a source', () => {
  async function poll({ collect, pass }, hours, options) {
    for (let hour = 0; hour < hours; hour++) {
      collect([], options);
      await pass(HOUR, HOUR / 2);
    }
  }
  const titles = ({ sent }) => sent.map(({ channel, title }) => `${channel} ${title}`);

  test('that fails for an hour tells each channel that follows it once, across restarts, and again when it recovers', async () => {
    const world = await watching('alert sources', undefined, { sources: [{ name: 'forum' }, { name: 'other' }] });
    await world.ask('alert crash');
    await world.ask('subscribe monthly source:other', {});
    await poll(world, 1, { error: 'HTTP 502' });
    await poll(world, 1);
    expect(world.sent).toEqual([]);
    await poll(world, 5, { error: 'HTTP 503' });
    await world.bot.stop();
    const again = world.start();
    const restarted = { ...world, pass: (ms, step) => runFor(vi, again, ms, step) };
    await poll(restarted, 3, { error: 'HTTP 503' });
    await poll(restarted, 3);
    expect(titles(world)).toEqual(['C1 forum is failing', 'C1 forum has recovered']);
    expect(world.sent[0].sentence).toMatch(/since 8 Apr 2026, 14:00.*HTTP 503/);
  });

  test('is silent after twice its longest gap, and says when posts are back', async () => {
    const world = await watching('alert sources', many(28, (index) => ({ time: START - index * 2 * DAY })));
    await poll(world, 95);
    expect(world.sent).toEqual([]);
    await poll(world, 100);
    world.collect([{}]);
    await poll(world, 2);
    expect(titles(world)).toEqual(['C1 forum is silent', 'C1 forum has posts again']);
  });

  test('that was dead long before, or that the bot has not been reading, is not called silent', async () => {
    const dead = await watching('alert sources', many(100, (index) => ({ time: START - 300 * DAY - index * HOUR })));
    const unread = await watching('alert sources', many(100, (index) => ({ time: START - index * HOUR })));
    await unread.pass(DAY, HOUR);
    await poll(dead, 24);
    expect([dead.sent, unread.sent]).toEqual([[], []]);
  });
});
