import type { Polygon } from './coverage.js';

/** The stretches of a line that a pattern of dashes and gaps leaves. */
export function dashed(line: Polygon, pattern: number[]): Polygon[] {
  if (!pattern.some((length) => length > 0)) return [line];
  const stretches: Polygon[] = [line.slice(0, 2)];
  let left = pattern[0] as number;
  for (let at = 2; at < line.length; at += 2) {
    const [x0, y0, x1, y1] = line.slice(at - 2, at + 2) as [number, number, number, number];
    const length = Math.hypot(x1 - x0, y1 - y0);
    for (; left < length; left += pattern[(stretches.length - 1) % pattern.length] as number) {
      const cut = [x0 + ((x1 - x0) * left) / length, y0 + ((y1 - y0) * left) / length];
      stretches.at(-1)?.push(...cut);
      stretches.push(cut);
    }
    stretches.at(-1)?.push(x1, y1);
    left -= length;
  }
  return stretches.filter((_, index) => index % 2 === 0);
}

/** The shape of a line of some width: a band along each stretch, and a wedge outside each turn. All turn the same way round, so overlaps add up. */
export function widened(line: Polygon, width: number): Polygon[] {
  const shapes: Polygon[] = [];
  let before: { x: number; y: number } | undefined;
  for (let at = 2; at < line.length; at += 2) {
    const [x0, y0, x1, y1] = line.slice(at - 2, at + 2) as [number, number, number, number];
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length < 1e-6) continue;
    // Half the width, at a right angle to the stretch.
    const [x, y] = [((y1 - y0) * width) / 2 / length, ((x0 - x1) * width) / 2 / length];
    shapes.push([x0 + x, y0 + y, x1 + x, y1 + y, x1 - x, y1 - y, x0 - x, y0 - y]);
    if (before) {
      const side = before.x * y - before.y * x >= 0 ? 1 : -1;
      const [from, to] = side > 0 ? [before, { x, y }] : [{ x, y }, before];
      const reach = width / 2 / (Math.hypot(from.x + to.x, from.y + to.y) || 1);
      shapes.push([x0, y0, x0 + side * from.x, y0 + side * from.y, x0 + side * (from.x + to.x) * reach, y0 + side * (from.y + to.y) * reach, x0 + side * to.x, y0 + side * to.y]);
    }
    before = { x, y };
  }
  return shapes;
}
