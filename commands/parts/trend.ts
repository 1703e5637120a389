import { MOST_LINES, MOST_PANELS, trendChart, type Trend } from '../../charts/trend.js';
import { UsageError } from '../../src/model/errors.js';
import { sum } from '../../src/model/numbers.js';
import { buckets, dayOf, type Grain, type Span } from '../../src/model/period.js';
import { DAY } from '../../src/model/time.js';
import type { Context } from './define.js';
import { provenance, type Finding } from './report.js';
import { collectedFrom, withSource, type Scope } from './scope.js';

const NAME = 'forum-trend';
const MOST_PERIODS = 20_000;
const FORUMS_LISTED = 10;
const DAYS_IN: Record<Grain, number> = { day: 1, week: 7, month: 30 };

function grainFor({ start, end }: Span): Grain {
  return end - start <= 100 * DAY ? 'day' : end - start <= 731 * DAY ? 'week' : 'month';
}

/** Two forums may share a name, and a CSV's columns may not. */
function distinct(names: string[]): string[] {
  const taken = new Set(['period']);
  return names.map((name) => {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
    taken.add(free);
    return free;
  });
}

/** A period is partial where the report's period, the back-fill or the latest collection ends inside it. */
function labelPeriods(spans: Span[], grain: Grain, scope: Scope, { say, zone, now, followed }: Context): Trend['periods'] {
  const { period, sources } = scope;
  const collected = sources.filter((source) => source.hasPosts && followed.includes(source.name));
  const wholeUntil = Math.min(period.end, now, ...collected.map((source) => source.lastSuccess ?? now));
  const wholeFrom = Math.max(period.start, collectedFrom(scope));
  const years = new Set([spans[0], spans.at(-1)].map((span) => dayOf(span?.start ?? now, zone).slice(0, 4)));
  const format = grain === 'month' ? 'month' : years.size > 1 || period.kind === 'all' ? 'day' : 'dayWithoutYear';
  return spans.map(({ start, end }) => ({ label: say.format[format](start), partial: start < wholeFrom || end > wholeUntil, uncollected: end <= wholeFrom }));
}

function withOthersSummed(series: Trend['series'], { say }: Context): Trend['series'] {
  if (series.length <= MOST_PANELS) return series;
  const others = series.slice(MOST_PANELS - 1);
  const counts = (others[0]?.counts ?? []).map((_, index) => sum(others.map((other) => other.counts[index] ?? 0)));
  return [...series.slice(0, MOST_PANELS - 1), { name: say.report.otherForums(others.length), counts }];
}

/** Posts per forum over time. Without a grain, the length of the period picks one. */
export async function trend(wanted: Grain | undefined, scope: Scope, context: Context): Promise<Finding> {
  const { warehouse, say, zone, now } = context;
  const { period, filter } = scope;
  const extent = await warehouse.extent(filter);
  if (!extent) return { title: say.report.trend(wanted ?? 'day'), rows: [], table: { name: NAME, columns: ['period'], rows: [] } };

  // Days that have not come yet are not days without posts.
  const span = period.kind === 'all' ? extent : { start: period.start, end: Math.min(period.end, Math.max(now + 1, extent.end)) };
  const grain = wanted ?? grainFor(span);
  if (span.end - span.start > MOST_PERIODS * DAYS_IN[grain] * DAY) throw new UsageError(say.error.tooManyPeriods(grain, MOST_PERIODS));
  const spans = buckets(span, grain, zone);
  const forums = await warehouse.series(filter, spans);
  const names = distinct(forums.map(({ name, source }) => withSource(name ?? say.report.noForum, source, scope)));
  const series = forums.map(({ counts }, index) => ({ name: names[index] ?? '', counts, posts: sum(counts) }));

  const title = say.report.trend(grain);
  const periods = labelPeriods(spans, grain, scope, context);
  const subtitle = [
    provenance(scope, context),
    ...(periods.some(({ partial }) => partial) ? [say.report.partial(grain)] : []),
    ...(series.length > MOST_LINES ? [say.report.ownScales] : []),
  ];
  const rows = series.slice(0, FORUMS_LISTED).map(({ name, posts }) => ({ label: name, value: say.posts(posts) }));
  const [first, second] = series;
  return {
    title,
    lead: first && ((totals) => say.report.busiestForum(first.name, first.posts, first.posts / totals.posts, second?.posts === first.posts)),
    rows,
    chart: {
      name: NAME,
      alt: say.report.linesAlt(say.titled(title, period), rows.map(({ label, value }) => `${label}, ${value}`)),
      spec: trendChart({ title, subtitle }, { periods, series: withOthersSummed(series, context) }),
    },
    table: {
      name: NAME,
      columns: ['period', ...names],
      rows: spans.map(({ start }, index) => [dayOf(start, zone), ...series.map(({ counts }) => counts[index] ?? 0)]),
    },
  };
}
