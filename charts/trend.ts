import { legend } from './legend.js';
import { AXIS_WIDTH, periodAxis, type ChartPeriod } from './period-axis.js';
import { COLOURS, linesOf, themed, WIDTH, type Heading } from './theme.js';

/** Series that share one plot. With more, each gets a panel of its own. */
export const MOST_LINES = COLOURS.length;
export const MOST_PANELS = 12;
export const PANEL_GAP = 24;
const PANEL_TITLE = { size: 17, bold: true };
/** Up to this many periods, each is marked with a dot. */
const FEW_PERIODS = 16;

export interface Trend {
  periods: ChartPeriod[];
  series: { name: string; counts: number[] }[];
}

type Series = Trend['series'][number];

export function panelTitle(text: string, width: number): object {
  return { text: linesOf(text, width, PANEL_TITLE), fontSize: PANEL_TITLE.size, lineHeight: 21, frame: 'group', offset: 8 };
}

function plot(trend: Trend, series: Series[], size: { width: number; height: number }): object {
  const { periods } = trend;
  const points = series
    .flatMap(({ counts }, line) => counts.map((posts, rank) => ({ line, rank, posts, partial: periods[rank]?.partial ?? false })))
    .filter(({ rank, posts }) => posts > 0 || !periods[rank]?.uncollected);
  // A dashed stretch joins each partial period to its neighbour.
  const dashes = periods.flatMap(({ partial }, rank) =>
    rank && (partial || periods[rank - 1]?.partial) ? points.filter((point) => point.rank === rank || point.rank === rank - 1).map((point) => ({ ...point, stretch: rank })) : [],
  );
  const whole = points.filter((point) => !point.partial);
  const highest = points.reduce((most, point) => Math.max(most, point.posts), 1);
  const colour = { field: 'line', type: 'nominal', legend: null, scale: { domain: COLOURS.map((_, index) => index), range: COLOURS } };
  const strokeWidth = periods.length > size.width / 5 ? 1.5 : 2.5;
  const ticks = Math.min(size.height > 200 ? 5 : 2, highest);
  return {
    ...size,
    encoding: {
      x: periodAxis(periods, size.width),
      y: { field: 'posts', type: 'quantitative', scale: { domain: [0, highest], nice: ticks }, axis: { tickCount: ticks, format: highest < 10_000 ? ',d' : '~s', minExtent: AXIS_WIDTH - 12 } },
      stroke: colour,
    },
    layer: [
      { data: { values: whole }, mark: { type: 'line', strokeWidth, strokeJoin: 'round' } },
      { data: { values: dashes }, mark: { type: 'line', strokeWidth, strokeDash: [4, 4] }, encoding: { detail: { field: 'stretch' } } },
      { data: { values: periods.length <= FEW_PERIODS ? whole : [] }, mark: { type: 'point', size: 36, opacity: 1 }, encoding: { fill: colour } },
      { data: { values: points.filter((point) => point.partial) }, mark: { type: 'point', size: 64, opacity: 1, fill: '#ffffff', strokeWidth: 2 } },
    ],
  };
}

/** Counts over time. Periods that are not whole are dashed and hollow, so that they do not read as a collapse. */
export function trendChart(heading: Heading, trend: Trend): object {
  if (trend.series.length <= MOST_LINES) {
    const width = WIDTH - AXIS_WIDTH;
    return themed(heading, { spacing: 16, vconcat: [plot(trend, trend.series, { width, height: 300 }), legend(trend.series.map(({ name }) => name), COLOURS, width)] });
  }
  const width = (WIDTH - PANEL_GAP) / 2 - AXIS_WIDTH;
  const concat = trend.series.map((series) => ({
    ...plot(trend, [series], { width, height: 90 }),
    title: panelTitle(series.name, width),
  }));
  return themed(heading, { columns: 2, spacing: PANEL_GAP, concat });
}
