import { toCell } from '../src/model/csv.js';
import { reads } from '../src/model/attribute.js';
import { UsageError } from '../src/model/errors.js';
import { POST_COLUMNS } from '../src/model/question.js';
import { attributeOf, type Resolved } from './parts/attributes.js';
import { expiryNotes, notesFor } from './parts/caveats.js';
import { barsOverTime, postsOverTime } from './parts/columns.js';
import { defineCommand, type Context } from './parts/define.js';
import { again, nothingGrouped } from './parts/grouped.js';
import { lineFor, longerPeriods } from './parts/follow-ups.js';
import { itemsOf, unquoted } from './parts/lists.js';
import { filters, limit, period } from './parts/options.js';
import { summarise, titleFor } from './parts/report.js';
import { scopeOf, withUndated, type Scope } from './parts/scope.js';

const NAME = 'export';
/** Bounds the memory that the file takes. */
const MOST_POSTS = 200_000;
const MOST_COLUMNS = 50;

type Column = { name: string } & ({ own: (typeof POST_COLUMNS)[number]; attribute?: undefined } | { own?: undefined; attribute: Resolved });

/** The usual columns come before a field of the same name, which `fields.NAME` reaches. */
async function columnsOf(typed: string | undefined, { sources }: Scope, context: Context): Promise<Column[]> {
  const items = itemsOf(typed).map(unquoted);
  const names = new Set(items.length ? items.flatMap((name) => (name === '*' ? POST_COLUMNS : [name])) : POST_COLUMNS);
  if (names.size > MOST_COLUMNS) throw new UsageError(context.say.health.export.tooManyColumns(MOST_COLUMNS));
  const columns: Column[] = [];
  for (const name of names) {
    const own = POST_COLUMNS.find((column) => column === name.toLowerCase());
    columns.push(own ? { name, own } : { name, attribute: await attributeOf(name, sources, context, POST_COLUMNS) });
  }
  return columns;
}

export const exportPosts = defineCommand({
  name: NAME,
  description: "The period's posts as a CSV file",
  data: true,
  options: {
    period,
    columns: { type: 'text', list: true, description: 'Such as time,author,text, a field or lookup.column. * is the usual ones' },
    limit: { ...limit, default: 'all' },
    ...filters,
  },
  examples: ['export 7d', 'export period:12mo columns:time,author,topic,url'],
  async run(options, context) {
    const { warehouse, say, thresholds } = context;
    const words = say.health.export;
    const asked = withUndated(await scopeOf(options, context), context);
    const columns = await columnsOf(options.columns, asked, context);
    const attributes = columns.flatMap(({ attribute }) => attribute ?? []);
    const scope = { ...asked, notes: [...asked.notes, ...attributes.flatMap(({ notes }) => notes)] };
    const isScored = columns.some(({ own }) => own === 'prob_pos' || own === 'sentiment' || own === 'lang');
    if (isScored) await context.analysed();

    const posts = await warehouse.postsWith({ filter: scope.filter, attributes, limit: Math.min(options.limit, MOST_POSTS), thresholds });
    const rows = posts.map(({ record, values }) => columns.map(({ own, attribute }) => toCell(own ? record[own] : values[attributes.indexOf(attribute)])));
    const hasText = columns.some(({ own, attribute }) => (own ? own === 'text' : reads(attribute, 'text')));
    const notes = [...new Set([...(hasText ? expiryNotes(scope, context) : []), ...(await notesFor(scope, context, isScored ? ['scores'] : []))])];
    const reply = { title: titleFor(words.title, scope, context), notes, tables: [{ name: 'posts', columns: columns.map(({ name }) => name), rows }] };
    if (rows.length === 0) return { ...reply, ...(await nothingGrouped(NAME, { scope }, context)) };

    const { totals, undated, sentence } = await summarise(scope, context);
    const timeline = await postsOverTime(undefined, scope, context);
    return {
      ...reply,
      sentence: [words.lead(rows.length, totals.posts, columns.length), ...(undated ? [say.report[scope.filter.undated ? 'undatedCounted' : 'undatedLeftOut'](undated)] : [])].join(' '),
      notes: [...(rows.length < Math.min(options.limit, totals.posts) ? [say.health.capped(rows.length, totals.posts, 'posts')] : []), ...notes],
      charts: timeline ? [barsOverTime({ name: NAME, title: say.health.postsBy(timeline.grain), finding: sentence, panels: [{ stack: [{ values: timeline.counts }] }] }, timeline, scope, context)] : [],
      followUps: [...longerPeriods(scope, context).slice(0, 1).map(({ text }) => again(NAME, { period: text }, context)), lineFor('overview', context.given.period, scope, context)],
    };
  },
});
