import { MOST_LINES, MOST_PANELS, trendChart, type Trend } from '../../charts/trend.js';
import { sum } from '../../src/model/numbers.js';
import { dayOf, type Grain } from '../../src/model/period.js';
import type { Context } from './define.js';
import { cutPeriod, distinct } from './over-time.js';
import { provenance, type Finding } from './report.js';
import { withSource, type Scope } from './scope.js';

const NAME = 'forum-trend';
const FORUMS_LISTED = 10;

function withOthersSummed(series: Trend['series'], { say }: Context): Trend['series'] {
  if (series.length <= MOST_PANELS) return series;
  const others = series.slice(MOST_PANELS - 1);
  const counts = (others[0]?.counts ?? []).map((_, index) => sum(others.map((other) => other.counts[index] ?? 0)));
  return [...series.slice(0, MOST_PANELS - 1), { name: say.report.otherForums(others.length), counts }];
}

/** Posts per forum over time. Without a grain, the length of the period picks one. */
export async function trend(wanted: Grain | undefined, scope: Scope, context: Context): Promise<Finding> {
  const { warehouse, say, zone } = context;
  const { period, filter } = scope;
  const extent = await warehouse.extent(filter);
  if (!extent) return { title: say.report.trend(wanted ?? 'day'), rows: [], table: { name: NAME, columns: ['period'], rows: [] } };

  const { grain, spans, periods } = cutPeriod(wanted, extent, scope, context);
  const forums = await warehouse.series(filter, spans);
  const names = distinct(forums.map(({ name, source }) => withSource(name ?? say.report.noForum, source, scope)));
  const series = forums.map(({ counts }, index) => ({ name: names[index] ?? '', counts, posts: sum(counts) }));

  const title = say.report.trend(grain);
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
      spec: trendChart({ title, subtitle, numbers: say.format.number }, { periods, series: withOthersSummed(series, context) }),
    },
    table: {
      name: NAME,
      columns: ['period', ...names],
      rows: spans.map(({ start }, index) => [dayOf(start, zone), ...series.map(({ counts }) => counts[index] ?? 0)]),
    },
  };
}
