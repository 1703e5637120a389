import { MOST_BARS, rankingChart } from '../charts/ranking.js';
import { toCell } from '../src/model/csv.js';
import type { TagIndex } from '../src/model/question.js';
import type { Table } from '../src/model/reply.js';
import { defineCommand, type Context } from './parts/define.js';
import { filters, limit, period } from './parts/options.js';
import { provenance, report, type Finding } from './parts/report.js';
import { scopeOf, withSource, withUndated, type Scope } from './parts/scope.js';

const NAME = 'index';
/** How many of one tag's topics a message lists. */
const LISTED = { byDefault: 50, atMost: 200 };

type Entry = TagIndex['entries'][number];
type Shown = Pick<Finding, 'lead' | 'rows' | 'chart'>;

function toTable(entries: Entry[], { sources }: Scope): Table {
  const several = sources.length > 1;
  const records = entries.map(({ tag, topics }) => ({
    tag,
    count: topics.length,
    topics: topics.map(({ title }) => title),
    ...(several && { source: [...new Set(topics.map(({ source }) => source))].sort() }),
  }));
  return { name: NAME, columns: ['tag', 'count', 'topics', ...(several ? ['source'] : [])], rows: records.map((record) => Object.values(record).map(toCell)), records };
}

function oneTag({ tag, topics }: Entry, most: number, scope: Scope, { say }: Context): Shown {
  const rows = topics.slice(0, most).map(({ title, source, url }) => ({ label: withSource(title, source, scope), value: say.index.link(url !== null), url: url ?? undefined }));
  const cut = rows.length < topics.length ? [say.report.firstBars(rows.length, topics.length)] : [];
  return { lead: () => [say.index.one(tag, topics.length), ...cut].join(' '), rows };
}

function allTags(first: Entry, index: TagIndex, most: number, scope: Scope, context: Context): Shown {
  const { say } = context;
  const entries = index.entries.slice(0, most);
  const bars = entries.slice(0, MOST_BARS).map(({ tag, topics }) => ({ label: tag, value: topics.length, shown: say.format.number(topics.length) }));
  const rows = bars.map(({ label, value }) => ({ label, value: say.index.topics(value) }));
  const subtitle = [provenance(scope, context), ...(entries.length > bars.length ? [say.report.firstBars(bars.length, entries.length)] : [])];
  return {
    lead: () => say.index.lead(first.tag, first.topics.length, index.entries[1]?.topics.length === first.topics.length, index.tags, index.tagged),
    rows,
    chart: {
      name: NAME,
      alt: say.report.barsAlt(say.titled(say.index.title, scope.period), rows.map(({ label, value }) => `${label}, ${value}`)),
      spec: rankingChart({ title: say.index.chartTitle, subtitle }, bars),
    },
  };
}

export const tagIndex = defineCommand({
  name: NAME,
  description: 'Each tag with the topics or documents that carry it',
  data: true,
  options: { period, limit, ...filters, tag: { type: 'text', description: 'List the topics of this tag', bare: true } },
  examples: ['index', 'index period:all limit:all'],
  async run(options, context) {
    const { warehouse, say, given } = context;
    const scope = withUndated(await scopeOf(options, context), context);
    // The runner-up tells whether the lead is shared.
    const index = await warehouse.tagIndex(scope.filter, Math.max(options.limit, 2));
    const [first] = index.entries;
    let shown: Shown = { lead: () => say.index.noTags, rows: [] };
    if (first && options.tag === undefined) shown = allTags(first, index, options.limit, scope, context);
    else if (first) shown = oneTag(first, given.limit ? Math.min(options.limit, LISTED.atMost) : LISTED.byDefault, scope, context);
    return report({ title: say.index.title, ...shown, table: toTable(index.entries.slice(0, options.limit), scope) }, scope, context);
  },
});
