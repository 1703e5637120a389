import { UsageError } from '../../src/model/errors.js';
import type { WindowShape } from '../../src/model/measure.js';
import { sum } from '../../src/model/numbers.js';
import type { Span } from '../../src/model/period.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/model/time.js';
import type { Context } from './define.js';
import { MOST_ROWS, type Side } from './plan.js';

const UNITS = [['d', DAY], ['h', HOUR], ['m', MINUTE], ['s', SECOND]] as const;
const times = (unit: number, counts: number[]): number[] => counts.map((count) => count * unit);
const USUAL_SIZES = [...times(SECOND, [1, 5, 10, 30]), ...times(MINUTE, [1, 5, 10, 30]), ...times(HOUR, [1, 3, 6, 12]), ...times(DAY, [1, 7, 30, 365])];
const WINDOWS_BY_DEFAULT = 120;

/** As it would be typed. */
export function durationText(ms: number): string {
  const [unit, size] = UNITS.find(([, length]) => ms % length === 0) ?? ['ms', 1];
  return `${ms / size}${unit}`;
}

/** Without a size, the time from the first post to the last picks one. */
export function shapeOf(size: number | undefined, slide: number | undefined, extent: Span | undefined, { say }: Context): WindowShape {
  if (size === undefined && slide !== undefined) throw new UsageError(say.windows.slideAlone);
  const length = extent ? extent.end - extent.start : DAY;
  const sizeMs = size ?? USUAL_SIZES.find((usual) => length / usual <= WINDOWS_BY_DEFAULT) ?? 365 * DAY;
  if (slide !== undefined && slide > sizeMs) throw new UsageError(say.windows.slideTooLong(durationText(slide), durationText(sizeMs)));
  return { sizeMs, slideMs: slide ?? sizeMs };
}

/** The refusal of a shape that gives too many rows. It names the nearest usual one that is sure not to. */
export async function tooManyWindows(shape: WindowShape, sides: Side[], { warehouse, say }: Context): Promise<UsageError> {
  let shapes = USUAL_SIZES.filter((usual) => usual > shape.slideMs).map((slideMs) => ({ slideMs, sizeMs: Math.max(shape.sizeMs, slideMs) }));
  for (const { question } of sides) {
    const { start, end } = (await warehouse.extent(question.filter)) ?? { start: 0, end: 0 };
    const found = await warehouse.breakdown({ ...question, measures: [] });
    const mostRows = ({ sizeMs, slideMs }: WindowShape): number =>
      found ? sum(found.groups.map(({ posts }) => Math.min(posts * Math.ceil(sizeMs / slideMs), Math.ceil((end - start + sizeMs) / slideMs)))) : Infinity;
    shapes = shapes.filter((one) => mostRows(one) <= question.most);
  }
  const [works] = shapes;
  if (!works) return new UsageError(say.questions.tooManyGroups(MOST_ROWS));
  // The slide that was typed has to be replaced too.
  const slides = works.slideMs < works.sizeMs || shape.slideMs < shape.sizeMs;
  return new UsageError(say.windows.tooMany(MOST_ROWS, `size:${durationText(works.sizeMs)}${slides ? ` slide:${durationText(works.slideMs)}` : ''}`));
}
