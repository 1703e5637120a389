import { heatMap } from '../charts/heat-map.js';
import { UsageError } from '../src/model/errors.js';
import { sum } from '../src/model/numbers.js';
import { ALL_TIME, buckets, dayOf, type Span } from '../src/model/period.js';
import type { Chart } from '../src/model/reply.js';
import { DAY } from '../src/model/time.js';
import { notesFor } from './parts/caveats.js';
import { defineCommand, type Context } from './parts/define.js';
import { lineFor, nextLines } from './parts/follow-ups.js';
import { newcomerNotes, newcomersKnownFrom } from './parts/newcomers.js';
import { filters, period } from './parts/options.js';
import { spanShown, wholeSpan } from './parts/over-time.js';
import { provenance, report, titleFor } from './parts/report.js';
import { collectedFrom, scopeOf, withPeriod, type Scope } from './parts/scope.js';

const NAME = 'retention';
const COLUMNS = ['cohort', 'months_later', 'members'];
/** The table grows with the square of the months. */
const MOST_YEARS = 50;
const LISTED = 6;
const CHARTED = { cohorts: 24, months: 8 };

interface Line {
  start: number;
  size: number;
  /** For each month after the first: who posted, and whether the month is over and collected. */
  later: { members: number; whole: boolean }[];
}

/** The months from the period's first to its last or, if that is later, to that of the newest post. `count` of them are in the period. */
async function monthsOf(extent: Span, scope: Scope, context: Context): Promise<{ months: Span[]; count: number }> {
  const { warehouse, say, zone, now } = context;
  const shown = spanShown(extent, scope, context);
  const stored = (await warehouse.extent({ source: scope.filter.source, span: { start: ALL_TIME.start, end: Math.max(now + 1, shown.end) } })) ?? extent;
  const span = { start: Math.max(shown.start, stored.start), end: Math.max(shown.end, stored.end) };
  if (span.end - span.start > MOST_YEARS * 366 * DAY) throw new UsageError(say.health.retention.tooLong(MOST_YEARS));
  const months = buckets(span, 'month', zone).filter(({ start }) => start >= newcomersKnownFrom(scope));
  return { months, count: months.filter(({ start }) => start < shown.end).length };
}

function chartOf(lines: Line[], finding: string, scope: Scope, context: Context): Chart {
  const { format, health, titled } = context.say;
  const words = health.retention;
  const drawn = lines.slice(-CHARTED.cohorts);
  const rows = drawn.map(({ start, size, later }) => ({
    label: format.month(start),
    aside: format.number(size),
    cells: later.slice(0, CHARTED.months).map(({ members, whole }) => ({ value: members / size, shown: format.percent(members / size), partial: !whole })),
  }));
  const subtitle = [
    provenance(scope, context),
    words.key,
    ...(rows.some(({ cells }) => cells.some(({ partial }) => partial)) ? [words.hollow] : []),
    ...(drawn.length < lines.length ? [words.latest(drawn.length, lines.length)] : []),
  ];
  const columns = Array.from({ length: Math.max(1, ...rows.map(({ cells }) => cells.length)) }, (_, index) => `+${index + 1}`);
  const title = words.chartTitle(collectedFrom(scope) > 0);
  return { name: NAME, alt: health.heatAlt(titled(title, scope.period), finding), spec: heatMap({ title, subtitle }, { columns, rows, asideTitle: words.size }) };
}

/** A cohort is a whole month's, so a period that starts or ends inside one grows to hold it. */
function inWholeMonths(scope: Scope, { zone }: Context): Scope {
  const { kind, start, end } = scope.period;
  const monthAt = (time: number): Span => buckets({ start: time, end: time + 1 }, 'month', zone)[0] ?? scope.period;
  return kind === 'all' ? scope : withPeriod(scope, { kind: 'days', start: monthAt(start).start, end: monthAt(end - 1).end });
}

export const retention = defineCommand({
  name: NAME,
  description: 'Monthly cohorts of newcomers, and how many post again',
  options: { period: { ...period, default: '12mo' }, ...filters },
  examples: ['retention', 'retention period:all'],
  async run(options, context) {
    const { warehouse, say, zone } = context;
    const words = say.health.retention;
    const scope = inWholeMonths(await scopeOf(options, context), context);
    const extent = await warehouse.extent(scope.filter);
    if (!extent) return report({ title: words.title, rows: [], table: { name: NAME, columns: COLUMNS, rows: [] } }, scope, context);

    const { months, count } = await monthsOf(extent, scope, context);
    const wholeUntil = wholeSpan(withPeriod(scope, ALL_TIME), context).end;
    const lines = (count ? await warehouse.cohorts(scope.filter, months, count) : []).map(({ at, members: [size = 0, ...later] }): Line => ({
      start: months[at]?.start ?? 0,
      size,
      later: later.map((members, index) => ({ members, whole: (months[at + index + 1]?.end ?? Infinity) <= wholeUntil })),
    }));
    const cells = lines.flatMap(({ start, size, later }) => {
      const cohort = dayOf(start, zone);
      return [size, ...later.map(({ members }) => members)].map((members, after) => [cohort, after, members]);
    });
    const reply = {
      title: titleFor(words.title, scope, context),
      notes: [...newcomerNotes(scope, context), ...(await notesFor(scope, context))],
      tables: [{ name: NAME, columns: COLUMNS, rows: cells }],
      followUps: [...nextLines(NAME, [], scope, context), ...['overview', 'response-time'].map((name) => lineFor(name, context.given.period ?? '12mo', scope, context))],
    };
    if (lines.length === 0) return { ...reply, sentence: count ? words.nobody : words.tooShort };

    const judged = lines.filter(({ later }) => later[0]?.whole);
    const joined = words.joined(sum(lines.map(({ size }) => size)), collectedFrom(scope) > 0);
    const returned = judged.length ? words.returned(sum(judged.map(({ later }) => later[0]?.members ?? 0)), sum(judged.map(({ size }) => size)), judged.length < lines.length) : words.tooEarly;
    const sentence = `${joined} ${returned}`;
    const rows = lines.slice(-LISTED).toReversed().map(({ start, size, later: [next] }) => ({ label: say.format.month(start), value: words.row(size, next) }));
    return { ...reply, sentence, sections: [{ rows }], charts: [chartOf(lines, sentence, scope, context)] };
  },
});
