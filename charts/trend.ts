import { textWidth } from './fonts.js';
import { COLOURS, LABEL, LINE_HEIGHT, linesOf, placed, themed, WIDTH, type Heading } from './theme.js';

/** Series that share one plot. With more, each gets a panel of its own. */
export const MOST_LINES = COLOURS.length;
export const MOST_PANELS = 12;
const AXIS_WIDTH = 52;
const PANEL_GAP = 24;
const PANEL_TITLE = { size: 17, bold: true };
const SWATCH_WIDTH = 24;
/** Up to this many periods, each is marked with a dot. */
const FEW_PERIODS = 16;

export interface Trend {
  /** In an `uncollected` period, a count of zero means nothing, and is left blank. */
  periods: { label: string; partial: boolean; uncollected?: boolean }[];
  series: { name: string; counts: number[] }[];
}

type Series = Trend['series'][number];

/** Periods are placed by rank, so that Vega never cuts dates in a zone of its own. */
function periodAxis({ periods }: Trend, width: number): object {
  const last = periods.length - 1;
  const widest = Math.max(...[0, last >> 1, last].map((index) => textWidth(periods[index]?.label ?? '', { size: 17 })));
  // The two outer labels are flush with the plot's edges, so each takes its whole width from its neighbour's room.
  const gaps = Math.max(Math.min(Math.floor(width / (widest * 1.5 + 16)), last), 1);
  const step = Math.max(Math.ceil(last / gaps), 1);
  const ranks = gaps === 1 ? [...new Set([0, last])] : Array.from({ length: Math.floor(last / step) + 1 }, (_, tick) => tick * step);
  const labels = ranks.map((rank) => periods[rank]?.label);
  return {
    field: 'rank',
    type: 'quantitative',
    scale: { domain: last ? [0, last] : [-1, 1], nice: false },
    axis: { values: ranks, labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(ranks)}, datum.value)]`, labelFlush: true, labelOverlap: false },
  };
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
      x: periodAxis(trend, size.width),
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

/** Laid out here, since Vega's legends cut long names. */
function legend(series: Series[], width: number): object {
  let x = 0;
  let y = 0;
  let height = 0;
  const values = series.map(({ name }, line) => {
    const lines = linesOf(name, width - SWATCH_WIDTH, LABEL);
    const entryWidth = SWATCH_WIDTH + Math.max(...lines.map((text) => textWidth(text, LABEL)));
    if (x > 0 && x + entryWidth > width) [x, y] = [0, height + 4];
    const entry = { name: lines.join('\n'), colour: COLOURS[line], x: x + 8, y: y + LINE_HEIGHT / 2 };
    x += entryWidth + 20;
    height = Math.max(height, y + lines.length * LINE_HEIGHT);
    return entry;
  });
  return {
    width,
    height,
    data: { values },
    encoding: { x: placed('x'), y: placed('y') },
    layer: [
      { mark: { type: 'square', size: 256, opacity: 1 }, encoding: { fill: { field: 'colour', type: 'nominal', scale: null } } },
      { mark: { type: 'text', baseline: 'middle', dx: SWATCH_WIDTH - 8, dy: 1 }, encoding: { text: { field: 'name' } } },
    ],
  };
}

/** Counts over time. Periods that are not whole are dashed and hollow, so that they do not read as a collapse. */
export function trendChart(heading: Heading, trend: Trend): object {
  if (trend.series.length <= MOST_LINES) {
    const width = WIDTH - AXIS_WIDTH;
    return themed(heading, { spacing: 16, vconcat: [plot(trend, trend.series, { width, height: 300 }), legend(trend.series, width)] });
  }
  const width = (WIDTH - PANEL_GAP) / 2 - AXIS_WIDTH;
  const concat = trend.series.map((series) => ({
    ...plot(trend, [series], { width, height: 90 }),
    title: { text: linesOf(series.name, width, PANEL_TITLE), fontSize: PANEL_TITLE.size, lineHeight: 21, frame: 'group', offset: 8 },
  }));
  return themed(heading, { columns: 2, spacing: PANEL_GAP, concat });
}
