import { FULL, type Mask } from './picture.js';

/** Corners in pixels, as x and y in turn. */
export type Polygon = number[];

let scratch = { areas: new Float32Array(0), levels: new Uint8Array(0) };

/**
 * Notes how an edge changes the coverage from each pixel to the next on its right. Within one pixel, the part of the
 * edge leaves the area to its right to that pixel, and the rest to the next.
 */
function addEdge(areas: Float32Array, width: number, x0: number, y0: number, x1: number, y1: number): void {
  if (y0 === y1) return;
  const sign = y0 < y1 ? 1 : -1;
  const slope = (x1 - x0) / (y1 - y0);
  const bottom = Math.max(y0, y1);
  for (let y = Math.min(y0, y1); y < bottom; ) {
    const row = Math.floor(y);
    const next = Math.min(row + 1, bottom);
    const enters = x0 + (y - y0) * slope;
    const leaves = x0 + (next - y0) * slope;
    const left = Math.max(Math.min(enters, leaves), 0);
    const right = Math.max(enters, leaves, 0);
    let x = left;
    do {
      const column = Math.floor(x);
      const end = Math.min(column + 1, right);
      const height = sign * (next - y) * (right > left ? (end - x) / (right - left) : 1);
      const middle = (x + end) / 2 - column;
      (areas[row * width + column] as number) += height * (1 - middle);
      (areas[row * width + column + 1] as number) += height * middle;
      x = end;
    } while (x < right);
    y = next;
  }
}

/** How much of each pixel the polygons cover. One that turns the other way round cuts a hole. The levels last until the next call. */
export function coverageOf(polygons: Polygon[]): Mask {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const corners of polygons) {
    for (let at = 0; at < corners.length; at += 2) {
      left = Math.min(left, Math.floor(corners[at] as number));
      right = Math.max(right, corners[at] as number);
      top = Math.min(top, Math.floor(corners[at + 1] as number));
      bottom = Math.max(bottom, corners[at + 1] as number);
    }
  }
  const [width, height] = [Math.ceil(right - left) + 2, Math.ceil(bottom - top)];
  if (!(height > 0 && width > 0)) return { left: 0, top: 0, width: 0, height: 0, levels: scratch.levels };
  if (scratch.levels.length < width * height) scratch = { areas: new Float32Array(width * height), levels: new Uint8Array(width * height) };
  const { areas, levels } = scratch;

  for (const corners of polygons) {
    for (let at = 0, before = corners.length - 2; at < corners.length; before = at, at += 2) {
      addEdge(areas, width, (corners[before] as number) - left, (corners[before + 1] as number) - top, (corners[at] as number) - left, (corners[at + 1] as number) - top);
    }
  }
  // The changes of a row add up to nothing, so one sum runs through them all.
  for (let at = 0, size = width * height, covered = 0, level = 0; at < size; at++) {
    const change = areas[at] as number;
    if (change !== 0) {
      covered += change;
      level = Math.round(Math.min(Math.abs(covered), 1) * FULL);
      areas[at] = 0;
    }
    levels[at] = level;
  }
  return { left, top, width, height, levels };
}
