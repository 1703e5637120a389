import { deepStrictEqual } from 'node:assert';
import { DuckDBInstance } from '@duckdb/node-api';
import { buckets, dayOf, parsePeriod } from '../../dist/src/model/period.js';
import { fold } from '../../dist/src/model/text.js';
import { openDatabase } from '../../dist/src/warehouse/database.js';
import { sqliteWarehouse } from '../../dist/src/warehouse/queries.js';
import { seeded } from '../../test/support/seeded.js';
import { figure, median, race, report, ZONE } from './measure.js';

const DAY = 86_400_000;
const LIMIT = 10;
const RANGES = 20;

export const periodsUpTo = (end) => ['7d', '30d', '12mo', String(new Date(end).getUTCFullYear() - 3), 'all'];
export const grainOf = ({ start, end }) => (end - start <= 100 * DAY ? 'day' : end - start <= 731 * DAY ? 'week' : 'month');

/** DuckDB gets the rows in order of time with their local day worked out, both as they are and with integer ids. The quicker of the two counts. */
async function duckOf(file) {
  const instance = await DuckDBInstance.create(':memory:');
  const duck = await instance.connect();
  await duck.run(`SET TimeZone = '${ZONE}';
    CREATE TABLE flat AS SELECT epoch_ms(time) AS time, time::DATE AS day, author, topic_id::INTEGER AS topic, topic AS title, forum
      FROM read_csv('${file}', quote = '', types = { time: 'TIMESTAMPTZ' }) ORDER BY 1;
    CREATE TABLE authors AS SELECT (row_number() OVER (ORDER BY author))::INTEGER AS id, author AS name FROM flat GROUP BY author;
    CREATE TABLE topics AS SELECT topic AS id, any_value(title) AS name FROM flat GROUP BY 1 ORDER BY 1;
    CREATE TYPE board AS ENUM (SELECT DISTINCT forum FROM flat);
    CREATE TABLE packed AS SELECT time, day, a.id AS author, topic, forum::board AS forum FROM flat JOIN authors a ON a.name = author ORDER BY time`);
  return { rows: async (sql) => (await duck.runAndReadAll(sql)).getRowsJson(), close: () => (duck.closeSync(), instance.closeSync()) };
}

const whereOf = ({ span, forum }) => `WHERE ${span.kind === 'all' ? 'true' : `time >= ${span.start} AND time < ${span.end}`}${forum ? ` AND forum = '${forum}'` : ''}`;

/** The two order ties by name in different ways, so those that tie for the last place are compared by their counts alone. */
const settled = (rows) => rows.map(([name, posts]) => [Number(posts), Number(posts) === Number(rows.at(-1)[1]) ? '' : fold(name)].join()).sort();

function ranking(by, flatName) {
  return {
    ours: async (warehouse, filter) => (await warehouse.count({ by, filter, limit: LIMIT })).rows.map(({ name, posts }) => [name, posts]),
    theirs: (filter) => [
      `SELECT ${flatName}, count(*) FROM flat ${whereOf(filter)} GROUP BY ${by} ORDER BY 2 DESC, 1 LIMIT ${LIMIT}`,
      `SELECT name, posts FROM (SELECT ${by} AS id, count(*) AS posts FROM packed ${whereOf(filter)} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${LIMIT}) JOIN ${by}s USING (id) ORDER BY 2 DESC, 1`,
    ],
    same: (ours, theirs) => deepStrictEqual(settled(ours), settled(theirs)),
  };
}

const QUERIES = {
  'top-users': ranking('author', 'author'),
  'top-topics': ranking('topic', 'any_value(title)'),
  'forum-trend': {
    async ours(warehouse, filter) {
      const extent = await warehouse.extent(filter);
      const spans = extent ? buckets(filter.span.kind === 'all' ? extent : filter.span, grainOf(filter.span), ZONE) : [];
      return { spans, series: await warehouse.series(filter, spans) };
    },
    theirs: (filter) => ['flat', 'packed'].map((table) => `SELECT date_trunc('${grainOf(filter.span)}', day)::DATE, forum, count(*) FROM ${table} ${whereOf(filter)} GROUP BY 1, 2`),
    same({ spans, series }, theirs) {
      const cells = series.flatMap(({ name, counts }) => counts.flatMap((posts, index) => (posts ? [[dayOf(spans[index].start, ZONE), name, posts].join()] : [])));
      deepStrictEqual(cells.sort(), theirs.map(String).sort());
    },
  },
};

export async function queries({ warehouseFile, file, end }) {
  const db = openDatabase(warehouseFile);
  const warehouse = sqliteWarehouse(db);
  const duck = await duckOf(file);
  const forums = await warehouse.names('forum');

  async function compare({ ours, theirs, same }, filter, rounds) {
    const [boucle, ...forms] = await race([() => ours(warehouse, filter), ...theirs(filter).map((sql) => () => duck.rows(sql))], rounds);
    for (const { result } of forms) same(boucle.result, result);
    return { ours: boucle.ms, theirs: Math.min(...forms.map(({ ms }) => ms)) };
  }

  for (const [name, query] of Object.entries(QUERIES)) {
    for (const period of periodsUpTo(end)) {
      const { ours, theirs } = await compare(query, { span: parsePeriod(period, end, ZONE) }, 15);
      report(`\`${name} ${period}\`, against DuckDB`, `${figure(ours)} ms`, `${figure(theirs)} ms`, `${figure(theirs / ours)} times faster`, ours < theirs);
    }
    for (const inForum of [false, true]) {
      const random = seeded(1);
      const times = [];
      for (let range = 0; range < RANGES; range++) {
        const days = [0, 1].map(() => dayOf(end - random() * 4000 * DAY, ZONE)).sort();
        times.push(await compare(query, { span: parsePeriod(days.join('..'), end, ZONE), forum: inForum ? forums[range % forums.length] : undefined }, 5));
      }
      const worst = Math.max(...times.map(({ ours, theirs }) => ours / theirs));
      const usual = (side) => `${figure(median(times.map((time) => time[side])))} ms`;
      report(`\`${name}\` over random ranges${inForum ? ' of a forum' : ''}`, usual('ours'), usual('theirs'), `at worst ${figure(worst)} of its time`, worst <= 2);
    }
  }
  duck.close();
  db.close();
}
