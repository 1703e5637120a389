import { textWidth } from './fonts.js';

/** The room that the labels of a vertical axis take. */
export const AXIS_WIDTH = 52;
/** Where periods have a margin, a label this close to the plot's edge is still set flush with it. */
const NEAR_EDGE = 12;

export interface ChartPeriod {
  label: string;
  partial: boolean;
  /** A count of zero then means nothing, and is left blank. */
  uncollected?: boolean;
}

/** The ranks of the periods that have room for a label. */
export function periodTicks(periods: ChartPeriod[], width: number): number[] {
  const last = periods.length - 1;
  const widest = Math.max(...[0, last >> 1, last].map((index) => textWidth(periods[index]?.label ?? '', { size: 17 })));
  // The two outer labels are flush with the plot's edges, so each takes its whole width from its neighbour's room.
  const gaps = Math.max(Math.min(Math.floor(width / (widest * 1.5 + 16)), last), 1);
  const step = Math.max(Math.ceil(last / gaps), 1);
  return gaps === 1 ? [...new Set([0, last])] : Array.from({ length: Math.floor(last / step) + 1 }, (_, tick) => tick * step);
}

/** Periods are placed by rank, so that Vega never cuts dates in a zone of its own. `margin` is the room at each end, in periods. */
export function periodAxis(periods: ChartPeriod[], width: number, margin = 0): object {
  const last = periods.length - 1;
  const ranks = periodTicks(periods, width);
  const labels = ranks.map((rank) => periods[rank]?.label);
  return {
    field: 'rank',
    type: 'quantitative',
    scale: { domain: last ? [-margin, last + margin] : [-1, 1], nice: false },
    axis: { values: ranks, labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(ranks)}, datum.value)]`, labelFlush: margin ? NEAR_EDGE : true, labelOverlap: false },
  };
}
