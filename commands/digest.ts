import { toCell } from '../src/model/csv.js';
import { atLeastDays } from '../src/model/period.js';
import { POST_COLUMNS } from '../src/model/question.js';
import type { Reply, Table } from '../src/model/reply.js';
import { notesFor } from './parts/caveats.js';
import { defineCommand, type Context } from './parts/define.js';
import { backAgain } from './parts/loops.js';
import { period, source } from './parts/options.js';
import { ranking } from './parts/ranking.js';
import { summarise } from './parts/report.js';
import { risingLines } from './parts/rising.js';
import { isTimeless, onlySource, scopeOf, withPeriod, type Scope } from './parts/scope.js';
import { trend } from './parts/trend.js';

const TOP = 5;
const NEWS = 3;
const TREND_DAYS = 30;
/** Bounds the memory that posts.csv takes. */
const MOST_POSTS = 200_000;

/** One source's part. Among several, it has a heading, and its files are named after it. */
async function partFor(scope: Scope, name: string | undefined, context: Context): Promise<Required<Pick<Reply, 'sections' | 'charts' | 'tables'>>> {
  const longer = atLeastDays(scope.period, TREND_DAYS, context.now, context.zone);
  const rankings = [await ranking('author', TOP, scope, context), await ranking('topic', TOP, scope, context)];
  const findings = [...rankings, await trend(undefined, withPeriod(scope, longer), context)];
  const lists = [
    ...rankings.map(({ title, rows }) => ({ title, rows, ranked: true })),
    { title: context.say.loops.backAgain, rows: await backAgain(NEWS, scope, context) },
    { title: context.say.trending.rising, rows: await risingLines(NEWS, scope, context) },
  ];
  const named = <File extends { name: string }>(file: File): File => (name ? { ...file, name: `${name}-${file.name}` } : file);
  return {
    sections: [
      ...(name ? [{ title: name, sentence: (await summarise(scope, context)).sentence }] : []),
      ...lists.filter(({ rows }) => rows.length).map((list) => (name ? { ...list, title: `${list.title} (${name})` } : list)),
    ],
    charts: findings.flatMap(({ chart }) => (chart ? [named(chart)] : [])),
    tables: findings.map(({ table }) => named(table)),
  };
}

export const digest = defineCommand({
  name: 'digest',
  description: 'The digest, now: totals, top users and topics, the trend, and the posts as a CSV file',
  admin: true,
  analysed: true,
  options: { period: { ...period, default: 'yesterday' }, source },
  examples: ['digest', 'digest 7d'],
  async run(options, context) {
    const { warehouse, say } = context;
    const scope = await scopeOf(options, { ...context, defaultSource: undefined });
    const parts = [];
    // Undated documents would be the same news every day.
    for (const one of scope.sources.filter((candidate) => !isTimeless(candidate))) {
      parts.push(await partFor(onlySource(scope, one), scope.sources.length > 1 ? one.name : undefined, context));
    }
    const { totals, sentence } = await summarise(scope, context);
    const records = await warehouse.posts(scope.filter, MOST_POSTS, context.thresholds);
    const posts: Table = {
      name: 'posts',
      columns: POST_COLUMNS,
      rows: records.map((record) => POST_COLUMNS.map((column) => toCell(record[column]))),
      total: records.length === MOST_POSTS ? totals.posts : undefined,
    };
    return {
      title: say.titled(say.report.digest(scope.filter.source), scope.period),
      sentence,
      sections: parts.flatMap((part) => part.sections),
      notes: await notesFor(scope, context, parts.length ? ['groups', 'scores'] : []),
      charts: parts.flatMap((part) => part.charts),
      tables: [posts, ...parts.flatMap((part) => part.tables)],
    };
  },
});
