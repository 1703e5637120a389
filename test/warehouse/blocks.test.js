// Whatever has happened to the posts, and however much of the rollups is built, each answer equals a plain GROUP BY.
import { expect, test } from 'vitest';
import { countAll } from '../../src/collect/counting.ts';
import { ALL_TIME, buckets } from '../../src/model/period.ts';
import { buildSome, firstGap } from '../../src/warehouse/blocks/build.ts';
import { seeded } from '../support/seeded.js';
import { newWarehouse } from '../support/warehouse.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const ZONES = ['UTC', 'Europe/Paris', 'America/Sao_Paulo', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Kiritimati'];
/** These days hold clock changes of three of the zones, one of them at midnight. */
const [FROM, DAYS] = [Date.parse('2017-09-25'), 45];
/** Small enough that a few hundred posts fill every level. */
const TINY = { postsPerLeaf: 6, blocksPerParent: 3, leavesPerStep: 5 };
const [AUTHORS, TOPICS, FORUMS] = [30, 40, 3];
const SOURCES = ['one', 'two'];

function world(seed) {
  const { db, warehouse } = newWarehouse();
  const random = seeded(seed);
  const below = (size) => Math.floor(random() * size);
  const pick = (items) => items[below(items.length)];
  db.transaction(() => {
    for (const [index, name] of SOURCES.entries()) {
      db.run('INSERT INTO sources (id, name) VALUES (?, ?)', index + 1, name);
      for (let at = 0; at < AUTHORS; at++) db.run('INSERT INTO authors (source_id, name, folded) VALUES (?, ?, ?)', index + 1, `a${at}`, `a${at}`);
      for (let at = 0; at < TOPICS; at++) db.run('INSERT INTO topics (source_id, key, title, folded) VALUES (?, ?, ?, ?)', index + 1, String(at), `t${at % 25}`, `t${at % 25}`);
      for (let at = 0; at < FORUMS; at++) db.run('INSERT INTO forums (source_id, key, name, folded) VALUES (?, ?, ?, ?)', index + 1, String(at), `f${at}`, `f${at}`);
    }
  });
  // Round times collide, and fall on the edges of blocks, spans and days.
  const instant = () => FROM + pick([() => below(DAYS * DAY), () => below(DAYS * 24) * HOUR, () => below(4) * 10 * DAY])();
  const among = (source, size) => (random() < 0.1 ? null : (source - 1) * size + 1 + Math.floor(random() ** 2 * size));
  const values = (source) => ({ time: random() < 0.03 ? null : instant(), author_id: among(source, AUTHORS), topic_id: among(source, TOPICS), forum_id: among(source, FORUMS) });
  const somePost = () => db.get('SELECT id, source_id FROM posts WHERE id >= ? LIMIT 1', 1 + below(keys));
  let keys = 0;

  const changes = {
    add(source = 1 + below(2)) {
      const sql = 'INSERT INTO posts (source_id, key, time, author_id, topic_id, forum_id) VALUES (@source, @key, @time, @author_id, @topic_id, @forum_id)';
      db.run(sql, { source, key: String(++keys), ...values(source) });
    },
    edit(post = somePost(), column = pick(['time', 'author_id', 'topic_id', 'forum_id'])) {
      if (post) db.run(`UPDATE posts SET ${column} = ? WHERE id = ?`, values(post.source_id)[column], post.id);
    },
    takeDownOrRestore: () => db.run('UPDATE posts SET deleted_at = iif(deleted_at IS NULL, 1, NULL) WHERE id = ?', somePost()?.id ?? 0),
    erase: () => db.run('DELETE FROM posts WHERE id = ?', somePost()?.id ?? 0),
  };
  function filter() {
    const [start, end] = [instant(), instant()].sort((a, b) => a - b);
    const sometimes = (chance, value) => (random() < chance ? value : undefined);
    return { span: sometimes(0.7, { start, end }) ?? ALL_TIME, source: sometimes(0.3, pick(SOURCES)), forum: sometimes(0.3, `f${below(FORUMS)}`), user: sometimes(0.3, `a${below(AUTHORS + 1)}`), undated: sometimes(0.2, true) };
  }
  return { db, warehouse, random, below, pick, changes, filter };
}

function plainly(db, { span, source = null, forum = null, user = null, undated }, select, rest = '') {
  return db.all(
    `SELECT ${select} FROM posts p JOIN sources s ON s.id = p.source_id LEFT JOIN forums f ON f.id = p.forum_id LEFT JOIN authors a ON a.id = p.author_id LEFT JOIN topics t ON t.id = p.topic_id
     WHERE p.deleted_at IS NULL AND coalesce(p.time >= @start AND p.time < @end, @undated)
       AND (@source IS NULL OR s.name = @source) AND (@forum IS NULL OR f.name = @forum) AND (@user IS NULL OR a.name = @user) ${rest}`,
    { start: span.start, end: span.end, source, forum, user, undated: undated ? 1 : 0 },
  );
}

async function compare({ db, warehouse, pick, filter: someFilter }) {
  const filter = someFilter();
  const dated = { ...filter, undated: false };
  const [limit, except] = [pick([1, 3, 10, Infinity]), pick([[], ['a0', 'a1']])];
  const [totals] = plainly(db, filter, 'count(*) AS posts, count(DISTINCT a.id) AS authors, count(DISTINCT t.id) AS topics');
  for (const [by, name, id] of [['author', 'a.name', 'a.id'], ['topic', 't.title', 't.id']]) {
    const expected = plainly(db, filter, `${name} AS name, s.name AS source, count(*) AS posts, NULL AS url`, `AND ${id} IS NOT NULL GROUP BY ${id} ORDER BY 3 DESC, 1, 2, ${id}`);
    const counted = await warehouse.count({ by, filter, limit, except });
    expect(counted.rows).toEqual(expected.filter((row) => !except.includes(row.name)).slice(0, limit));
    expect(await warehouse.totals(filter, counted.totals)).toEqual(totals);
  }
  const members = plainly(db, filter, 'a.name, count(*) AS posts', 'AND a.id IS NOT NULL GROUP BY a.id').filter(({ name }) => !except.includes(name));
  expect(await warehouse.standing({ filter, posts: 3, except })).toEqual({ rank: members.filter(({ posts }) => posts > 3).length + 1, of: members.length });
  expect(await warehouse.totals(filter)).toEqual(totals);
  const [extent] = plainly(db, dated, 'min(p.time) AS start, max(p.time) + 1 AS end');
  expect(await warehouse.extent(filter)).toEqual(extent.start === null ? undefined : extent);

  const zone = pick(ZONES);
  const spans = buckets({ start: FROM + DAY, end: FROM + (DAYS - 1) * DAY }, pick(['day', 'week', 'month']), zone);
  const cells = spans.flatMap(({ start, end }, index) => {
    const span = { start: Math.max(start, filter.span.start), end: Math.min(end, filter.span.end) };
    return plainly(db, { ...dated, span }, 's.name AS source, f.name, count(*) AS posts', 'GROUP BY 1, 2').map(({ source, name, posts }) => [index, source, name, posts].join());
  });
  const series = await warehouse.series(filter, spans);
  expect(series.flatMap(({ source, name, counts }) => counts.flatMap((posts, index) => (posts ? [[index, source, name, posts].join()] : []))).sort()).toEqual(cells.sort());

  const clock = new Intl.DateTimeFormat('en-US', { timeZone: zone, weekday: 'short', hour: 'numeric', hourCycle: 'h23' });
  const hours = Array(168).fill(0);
  for (const { time } of plainly(db, dated, 'p.time')) hours[('MonTueWedThuFriSatSun'.indexOf(clock.format(time).slice(0, 3)) / 3) * 24 + Number(clock.format(time).slice(-2))]++;
  expect(await warehouse.hoursOfWeek(filter, zone)).toEqual(hours);

  const firsts = plainly(db, { ...dated, span: ALL_TIME }, 'min(p.time) AS time', 'AND a.id IS NOT NULL GROUP BY a.id');
  expect(await warehouse.newMembers(filter)).toBe(firsts.filter(({ time }) => time >= filter.span.start && time < filter.span.end).length);
}

test.each([1, 2, 3, 4, 5, 6])('every count equals a plain GROUP BY through additions, edits, deletions and zones (seed %i)', async (seed) => {
  const one = world(seed);
  const { db, random, below, pick, changes } = one;
  db.transaction(() => Array.from({ length: 400 }, () => changes.add()));
  const levels = new Set();
  for (let round = 0; round < 40; round++) {
    const steps = random() < 0.5 ? Infinity : below(4);
    for (let [step, from] = [0, ALL_TIME.start]; step < steps && from !== undefined; step++) from = buildSome(db, from, TINY);
    if (steps === Infinity) expect(firstGap(db, ALL_TIME.start)).toBeUndefined();
    for (const { level } of db.all('SELECT DISTINCT level FROM blocks')) levels.add(level);
    await compare(one);
    for (let left = pick([1, 1, 3, 20]); left > 0; left--) changes[pick(['add', 'add', 'edit', 'edit', 'takeDownOrRestore', 'erase'])]();
    await compare(one);
  }
  expect([...levels].sort()).toEqual([0, 1, 2, 3]);
  expect(db.one('SELECT count(*) AS strays FROM block_columns WHERE id / 3 NOT IN (SELECT id FROM blocks)').strays).toBe(0);
});

test('counts come from the blocks once they are built, and a new text leaves them alone', async () => {
  const { db, warehouse, changes } = world(7);
  db.transaction(() => Array.from({ length: 50 }, () => changes.add()));
  await countAll(db);
  const before = await warehouse.totals({ span: ALL_TIME });
  db.run("UPDATE posts SET text = 'Edited', time = time");
  // Behind the back of the blocks, so that only they still know the posts.
  db.run('DROP TRIGGER post_removed');
  db.run('DELETE FROM posts');
  expect(before.posts).toBeGreaterThan(40);
  expect(await warehouse.totals({ span: ALL_TIME })).toEqual(before);
});
