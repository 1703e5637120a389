// The health reports of the built program, on a loopback mirror of a real forum. Every expected figure is made here, from the dump.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cleanUps, readCsv } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { sharedFile } from './shared.js';

const { readLines, startDiscourse } = await import(sharedFile('tools/mirrors.mjs'));
const ZONE = 'America/Sao_Paulo';
const HOUR = 3_600_000;
const dump = readLines('discourse/urho3d-topics.jsonl.gz');
const dayIn = new Intl.DateTimeFormat('sv-SE', { timeZone: ZONE });
const hourIn = new Intl.DateTimeFormat('en-US', { timeZone: ZONE, weekday: 'long', hour: 'numeric', hourCycle: 'h23' });

const TOPICS = dump.map((topic) => {
  const posts = topic.posts.filter((post) => post.post_type === 1 && !post.hidden).map((post) => {
    const time = Date.parse(post.created_at);
    const day = dayIn.format(time);
    return { id: post.id, number: post.post_number, user: post.username, topic: topic.id, category: topic.category_id, time, day, month: `${day.slice(0, 7)}-01` };
  });
  const opening = posts.find(({ number }) => number === 1);
  return { id: topic.id, title: topic.title, posts, opening, start: opening ?? posts.toSorted((a, b) => a.time - b.time)[0] };
});
const POSTS = TOPICS.flatMap(({ posts }) => posts).sort((a, b) => a.time - b.time);
const FIRSTS = new Map(POSTS.toReversed().map((post) => [post.user, post]));
const iso = (time) => new Date(time).toISOString();
const idIn = (url) => Number(url.split('/').at(-1));
const distinct = (values) => new Set(values).size;

function tally(items, keyOf) {
  const counts = {};
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}
const nonZero = (rows) => Object.fromEntries(rows.filter((row) => row.at(-1) !== '0').map((row) => [row.slice(0, -1).join(' '), Number(row.at(-1))]));
const [[BUSIEST], [SECOND]] = Object.entries(tally(POSTS, ({ user }) => user)).sort(([, m], [, n]) => n - m);

/** In hours, or undefined. Two topics hold replies that are older than their opening post. */
function waitOf({ opening, posts }, bot) {
  const waits = posts.filter(({ user }) => user !== opening.user && user !== bot).map(({ time }) => (time - opening.time) / HOUR);
  const later = waits.filter((wait) => wait >= 0);
  return later.length ? Math.min(...later) : waits.length ? 0 : undefined;
}

const cleanUp = cleanUps();
const served = structuredClone(dump);
let mirror, program;
const configWith = (keys, sourceKeys) => ({ timezone: ZONE, sources: { urho: sourceAt(mirror, sourceKeys) }, ...keys });
const ask = async (line) => (await program.run('ask', line)).stdout;
const csv = async (line) => readCsv((await program.run('ask', line, '--csv')).stdout).slice(1);

beforeAll(async () => {
  mirror = await startDiscourse({ all: served });
  cleanUp(mirror.close);
  program = install(configWith(), cleanUp);
  expect((await program.run('scrape')).code).toBe(0);
}, 300_000);
afterAll(() => cleanUp.run());

// São Paulo changed its clocks at midnight until 2019.
describe.each([
  ['all', ['0', '9']],
  ['2018', ['2018-01-01', '2018-12-31'], ['2017-01-01', '2017-12-31']],
  ['2017-10-15..2017-11-13', ['2017-10-15', '2017-11-13'], ['2017-09-15', '2017-10-14']],
])('for %s', (period, days, daysBefore) => {
  const within = ([first, last]) => ({ day }) => day >= first && day <= last;
  const posts = POSTS.filter(within(days));
  const opened = TOPICS.filter(({ opening }) => opening && within(days)(opening));

  test('overview', async () => {
    const figures = (isIn) => [POSTS.filter(isIn).length, TOPICS.filter(({ start }) => isIn(start)).length, distinct(POSTS.filter(isIn).map(({ user }) => user)), [...FIRSTS.values()].filter(isIn).length];
    const [now, before] = [figures(within(days)), daysBefore ? figures(within(daysBefore)) : []];
    expect(await csv(`overview ${period}`)).toEqual(['posts', 'topics', 'active_members', 'new_members'].map((metric, at) => [metric, String(now[at]), String(before[at] ?? '')]));
  });

  test('activity', async () => {
    const rows = await csv(`activity ${period}`);
    const slotOf = ({ time }) => {
      const { weekday, hour } = Object.fromEntries(hourIn.formatToParts(time).map(({ type, value }) => [type, value]));
      return `${weekday} ${Number(hour)}`;
    };
    expect(rows).toHaveLength(168);
    expect(nonZero(rows)).toEqual(tally(posts, slotOf));
  });

  test('response-time', async () => {
    const rows = (await csv(`response-time ${period} by:month`)).filter(([, topics]) => topics !== '0');
    expect(nonZero(rows.map((row) => row.slice(0, 2)))).toEqual(tally(opened, ({ opening }) => opening.month));
    for (const [month, , answered, median] of rows) {
      const waits = opened.filter(({ opening }) => opening.month === month).flatMap((topic) => waitOf(topic) ?? []).sort((a, b) => a - b);
      const middle = waits.length % 2 ? waits[(waits.length - 1) / 2] : (waits[waits.length / 2 - 1] + waits[waits.length / 2]) / 2;
      expect(Number(answered)).toBe(waits.length);
      expect(Math.abs(Number(median) - middle)).toBeLessThan(0.00051);
    }
  });

  test('unanswered', async () => {
    const rows = await csv(`unanswered ${period} limit:all`);
    const expected = opened.filter((topic) => waitOf(topic) === undefined);
    expect(expected.length).toBeGreaterThan(0);
    expect(rows.map(([, author, time, url]) => [time, author, idIn(url)].join()).sort()).toEqual(expected.map(({ id, opening }) => [iso(opening.time), opening.user, id].join()).sort());
    expect(rows.map((row) => row[2])).toEqual(rows.map((row) => row[2]).sort().reverse());
  });

  test('retention', async () => {
    const ordinal = (month) => Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7));
    const seen = new Map(POSTS.map(({ user, month }) => [`${user} ${month}`, { cohort: FIRSTS.get(user).month, month }]));
    const counted = [...seen.values()].filter(({ cohort }) => cohort.slice(0, 7) >= days[0].slice(0, 7) && cohort <= days[1]);
    expect(nonZero(await csv(`retention ${period}`))).toEqual(tally(counted, ({ cohort, month }) => `${cohort} ${ordinal(month) - ordinal(cohort)}`));
  });

  test('export', async () => {
    const rows = await csv(`export ${period} columns:id,time,user,topic_id where:forum="Category 10"`);
    expect(rows.map(String).sort()).toEqual(posts.filter(({ category }) => category === 10).map(({ id, time, user, topic }) => [id, iso(time), user, topic].join()).sort());
  });
});

test('user', async () => {
  const own = POSTS.filter(({ user }) => user === SECOND);
  expect(nonZero(await csv(`user ${SECOND} by:month`))).toEqual(tally(own, ({ month }) => month));
  const text = await ask(`user ${SECOND}`);
  expect(text).toContain(`wrote ${own.length.toLocaleString('en')} posts in ${distinct(own.map(({ topic }) => topic)).toLocaleString('en')} topics, and ranks number 2 of ${FIRSTS.size} members`);
  expect(text).toMatch(new RegExp(`Topics started\\W+${TOPICS.filter(({ start }) => start.user === SECOND).length}\\b`));
});

test('topic', async () => {
  const { title, posts } = TOPICS.toSorted((a, b) => b.posts.length - a.posts.length)[0];
  expect(nonZero(await csv(`topic ${title} by:day`))).toEqual(tally(posts, ({ day }) => day));
  expect(await ask(`topic ${title}`)).toContain(`has ${posts.length} posts by ${distinct(posts.map(({ user }) => user))} members`);
});

test('an excluded member is not ranked, and answers nobody', async () => {
  program.configure(configWith({ exclude_users: [BUSIEST] }));
  expect((await csv('top-users all 1'))[0][0]).toBe(SECOND);
  const expected = TOPICS.filter((topic) => topic.opening && topic.opening.user !== BUSIEST && waitOf(topic, BUSIEST) === undefined);
  expect((await csv('unanswered all limit:all')).map((row) => idIn(row[3])).sort()).toEqual(expected.map(({ id }) => id).sort());
});

// Last, since it alters the forum.
test('changes lists just what was done to the mirror', async () => {
  expect(await csv('changes all')).toEqual([]);
  const [renamed, edited, deleted] = served.toSorted((a, b) => b.last_posted_at.localeCompare(a.last_posted_at));
  const oldTitle = renamed.title;
  const [[oldText]] = await csv(`export all columns:text where:id=${edited.posts[0].id}`);
  renamed.title = 'A new title';
  Object.assign(edited.posts[0], { cooked: '<p>New words</p>', updated_at: iso(Date.now()), version: 9 });
  served.splice(served.indexOf(deleted), 1);
  mirror.showUntil('9999');
  program.configure(configWith({}, { recheck: { every: '1ms', requests: 200, days: 60 } }));
  expect((await program.run('scrape')).code).toBe(0);
  expect((await csv('changes limit:all')).map((row) => row.slice(1, 5)).sort()).toEqual([
    ['edited', edited.title, oldText, 'New words'],
    ['renamed', 'A new title', oldTitle, 'A new title'],
    ['topic_deleted', deleted.title, deleted.title, ''],
  ]);
});
