// The built program against captured streams on loopback. Every expected figure is worked out here, from the captures.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { fakeMastodon, TOKEN } from '../support/fake-mastodon.js';
import { cleanUps, readCsv, readJsonLines, until } from '../support/helpers.js';
import { install } from '../support/program.js';
import { seeded } from '../support/seeded.js';
import { serveTcp, writeInChunks } from '../support/streaming.js';
import { sharedFile } from './shared.js';

const { readLines, startWikimedia } = await import(sharedFile('tools/mirrors.mjs'));
const iso = (time) => new Date(time).toISOString();
const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** A value for each group. An item may be in several. */
function grouped(items, keysOf, valuesOf = (some) => [some.length]) {
  const groups = {};
  for (const item of items) for (const key of keysOf(item)) (groups[key.join('|')] ??= []).push(item);
  return Object.fromEntries(Object.entries(groups).map(([key, some]) => [key, valuesOf(some).map((value) => (value === null ? null : expect.closeTo(value, 9)))]));
}

/** A command's CSV in the same form: the first `keys` columns name a row. */
async function answer({ run }, line, keys) {
  const { stdout, stderr, code } = await run('ask', `${line} period:all limit:all`, '--csv');
  expect(code, stderr).toBe(0);
  const rows = readCsv(stdout).slice(1).map((row) => [row.slice(0, keys).join('|'), row.slice(keys).map((cell) => (cell === '' ? null : Number(cell)))]);
  expect(new Set(rows.map(([key]) => key)).size).toBe(rows.length);
  return Object.fromEntries(rows);
}

function stored({ folder }) {
  try {
    const db = new Database(join(folder, 'data/boucle.db'), { readonly: true });
    onTestFinished(() => db.close());
    return db.prepare('SELECT count(*) FROM posts').pluck().get();
  } catch {
    return 0;
  }
}

describe("Wikimedia's capture", () => {
  const changes = readLines('wikimedia/recentchange-2026-05-05.jsonl.gz');
  const byWiki = grouped(changes, ({ wiki }) => [[wiki]]);

  async function mirrored(options, keys, config) {
    const mirror = await startWikimedia(options);
    onTestFinished(mirror.close);
    return install({ sources: { wiki: { type: 'wikimedia', url: `${mirror.url}/v2/stream/recentchange`, ...keys } }, ...config });
  }

  test('is exactly 2,476 posts, in spite of cuts and repeats', async () => {
    const boucle = await mirrored();
    expect(await boucle.run('scrape', '--for', '8s')).toMatchObject({ code: 0, stdout: expect.stringMatching(/2,476 new posts/) });
    expect(await answer(boucle, 'breakdown by:forum', 1)).toEqual(byWiki);
  });

  test('gives the same when the process is killed twice on the way', async () => {
    const boucle = await mirrored({ cutEvery: 300 }, { requests_per_second: 5 });
    for (const reached of [500, 1200]) {
      const running = boucle.launch(['start']);
      await until(() => stored(boucle) >= reached);
      await running.kill('SIGKILL');
      expect(stored(boucle)).toBeLessThan(changes.length);
    }
    const running = boucle.launch(['start']);
    await until(() => stored(boucle) >= changes.length);
    await running.kill();
    expect([stored(boucle), await answer(boucle, 'breakdown by:forum', 1)]).toEqual([2476, byWiki]);
  });

  test('has its planted Haute-Garonne edits counted by the watch list', async () => {
    const file = sharedFile('data/wikimedia/hte-garonne.csv');
    const titles = readCsv(readFileSync(file)).slice(1).map(([, , title]) => title);
    const awkward = titles.find((title) => title.includes(' ') && /[éè]/.test(title));
    const planted = [...titles.slice(0, 40), awkward, awkward.replaceAll(' ', '_'), awkward.normalize('NFD')].map((title) => ({ title, wiki: 'frwiki' }));
    const decoys = [{ title: awkward, wiki: 'enwiki' }, { title: `Discussion:${awkward}`, wiki: 'frwiki' }];
    const events = [...changes, ...[...planted, ...decoys].map((one, at) => ({ ...changes[0], ...one, meta: { ...changes[0].meta, id: `planted-${at}` } }))];
    const boucle = await mirrored({ events, cutEvery: 10_000 }, {}, { lookups: { 'haute-garonne': { file, key: 'articleName', on: 'topic' } } });
    await boucle.run('scrape', '--for', '3s');
    expect(await answer(boucle, 'breakdown by:forum in:haute-garonne forum:frwiki', 1)).toEqual({ frwiki: [43] });
  });
});

describe('the TCP samples, in random chunks', () => {
  const cleanUp = cleanUps();
  const texts = Object.fromEntries(['motion', 'heart-rate'].map((name) => [name, readFileSync(sharedFile(`data/tcp/${name}.jsonl`), 'utf8')]));
  const rowsOf = (text) => text.trim().split('\n').map((line) => ({ ...JSON.parse(line), ms: Number(BigInt(/"Creation_Time": (\d+)/.exec(line)[1]) / 1_000_000n) }));
  const [motion, heart] = [rowsOf(texts.motion).filter(({ Device, gt }) => Device !== null && gt !== null), rowsOf(texts['heart-rate']).filter(({ Device }) => Device !== null)];
  const people = sharedFile('data/tcp/données utilisateurs.csv');
  let boucle;

  beforeAll(async () => {
    const random = seeded(9);
    const source = async (name, require) => {
      const { url } = await serveTcp((socket, count) => count || writeInChunks(socket, texts[name], () => 1 + Math.floor(random() * 700)), cleanUp);
      return { type: 'jsonl', url, require, map: { time: 'Creation_Time', author: 'User', forum: 'Model', topic: 'Device' } };
    };
    const sources = { motion: await source('motion', ['Device', 'gt']), heart: await source('heart-rate', ['Device']) };
    boucle = install({ sources, lookups: { people: { file: people, key: 'User', on: 'author' } } }, cleanUp);
    expect((await boucle.run('scrape', '--for', '5s')).code).toBe(0);
  });
  afterAll(() => cleanUp.run());

  test('give the count of errors', async () => {
    const bySource = Object.entries(await answer(boucle, 'errors', 2)).reduce((sums, [key, [count]]) => ({ ...sums, [key.split('|')[0]]: (sums[key.split('|')[0]] ?? 0) + count }), {});
    expect(bySource).toEqual({ motion: 1200 - motion.length, heart: 1200 - heart.length });
    expect(motion.length).toBeLessThan(1200);
  });

  test('give the counts by activity, and the cube of averages', async () => {
    expect(await answer(boucle, 'breakdown source:motion by:gt', 1)).toEqual(grouped(motion, ({ gt }) => [[gt]]));
    const cube = grouped(motion, ({ gt, Model }) => [[gt, Model], [gt, ''], ['', Model], ['', '']], (some) => ['x', 'y', 'z'].map((axis) => mean(some.map((row) => row[axis]))));
    expect(await answer(boucle, 'breakdown source:motion by:gt,Model measure:avg(x),avg(y),avg(z) totals:true', 2)).toEqual(cube);
  });

  test.each([[5, 5], [10, 5]])('give windows of %d s, every %d s', async (size, slide) => {
    const windowsOf = ({ ms }) => Array.from({ length: size / slide }, (_, back) => (Math.floor(ms / 1000 / slide) - back) * slide * 1000).map((start) => [iso(start), iso(start + size * 1000)]);
    expect(await answer(boucle, `windows source:motion size:${size}s slide:${slide}s`, 2)).toEqual(grouped(motion, windowsOf));
    expect(await answer(boucle, `windows source:motion size:${size}s slide:${slide}s by:gt measure:max(x)`, 3)).toEqual(
      grouped(motion, (row) => windowsOf(row).map((window) => [...window, row.gt]), (some) => [Math.max(...some.map(({ x }) => x))]),
    );
  });

  test('give heart rate beside activity for each person', async () => {
    const names = Object.fromEntries(readFileSync(people, 'utf8').trim().split(/\r?\n/).map((line) => line.split(';').slice(0, 2).map((cell) => cell.trim())));
    const beside = (some) => [mean(some.map(({ x }) => x)), mean(heart.filter(({ User }) => names[User] === names[some[0].User]).map(({ bpm }) => bpm))];
    expect(await answer(boucle, 'breakdown source:motion by:people.FirstName measure:avg(x) join:heart join_measure:avg(bpm)', 1)).toEqual(grouped(motion, ({ User }) => [[names[User]]], beside));
  });
});

describe("Mastodon's captures", () => {
  const statuses = ['2022', '2025'].flatMap((year) => readLines(`mastodon/statuses-${year}.jsonl.gz`)).filter((one, at, all) => all.findIndex(({ id }) => id === one.id) === at);
  const shown = statuses.filter(({ visibility }) => visibility !== 'private').sort((a, b) => Number(BigInt(a.id) - BigInt(b.id)));
  const minuteOf = ({ created_at }) => [0, 60_000].map((plus) => iso(Math.floor(Date.parse(created_at) / 60_000) * 60_000 + plus));

  test('lose no status to a cut, and give toots per minute and language, and average length per user and minute', async () => {
    const server = await fakeMastodon();
    const boucle = install({ sources: { toots: { type: 'mastodon', url: server.url, keep: 'all', batch: '100ms', requests_per_second: 1000 } } });
    const bot = boucle.launch(['start'], { MASTODON_ACCESS_TOKEN: TOKEN });
    await until(() => server.listeners.size);
    server.post(...shown.slice(0, 100));
    await until(() => stored(boucle) >= 100);
    server.cut();
    server.post(...shown.slice(100, 300));
    await until(() => server.listeners.size);
    server.post(...shown.slice(300));
    await until(() => stored(boucle) >= shown.length);
    await bot.kill();

    const posts = new Map(readJsonLines((await boucle.run('export', 'posts', '--format', 'jsonl')).stdout).map((post) => [post.id, post]));
    expect([...posts.keys()].sort()).toEqual(shown.map(({ id }) => id).sort());
    // Where a status names no language, the detected one stands.
    expect(await answer(boucle, 'windows size:1m by:lang', 3)).toEqual(grouped(shown, (one) => [[...minuteOf(one), one.language ?? posts.get(one.id).lang ?? '']]));

    const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", apos: "'", nbsp: ' ' };
    const lengthOf = ({ content }) => {
      const lines = content.replace(/\s+/g, ' ').replace(/<br ?\/?>/g, '\n').split(/<\/?(?:p|li|ul|ol|blockquote|h\d)\b[^>]*>/).map((block) => block.replace(/<[^>]+>/g, '').replace(/&(\w+|#39);/g, (_, name) => ENTITIES[name]));
      return [...lines.map((block) => block.replace(/ *\n */g, '\n').trim()).filter(Boolean).join('\n')].length;
    };
    const named = shown.filter(({ account, reblog }) => !account.noindex && !reblog);
    const lengths = await answer(boucle, 'windows size:1m by:author measure:avg(length)', 3);
    expect(Object.fromEntries(Object.entries(lengths).filter(([, [length]]) => length !== null))).toEqual(grouped(named, (one) => [[...minuteOf(one), one.account.acct]], (some) => [mean(some.map(lengthOf))]));
  });

  test("read a real server's frames", async () => {
    const server = await fakeMastodon();
    const boucle = install({ sources: { toots: { type: 'mastodon', url: server.url, keep: 'all', requests_per_second: 1000 } } });
    const running = boucle.launch(['scrape', '--for', '2s'], { MASTODON_ACCESS_TOKEN: TOKEN });
    await until(() => server.listeners.size);
    for (const { response } of server.listeners) response.write(readFileSync(sharedFile('data/mastodon/stream-test-server.sse')));
    server.post(...readLines('mastodon/statuses-boosts-polls.jsonl.gz'));
    expect(await running.ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/^warning: toots: its public feed is empty.*\n$/), stdout: expect.stringMatching(/1 edited, 1 deleted/) });
  });
});
