import type { Polygon } from './coverage.js';

/** A curve is cut into lines of about this many pixels. */
const PIECE = 2;

/** The points that lie that share of the way from each point to the next. */
function between(points: number[], share: number): number[] {
  return points.slice(2).map((value, at) => (points[at] as number) * (1 - share) + value * share);
}

/** Lines and curves as polygons in pixels. Points are given in points, from `origin`. */
export class Path {
  polygons: Polygon[] = [];

  constructor(
    public zoom = { x: 1, y: 1 },
    public origin = { x: 0, y: 0 },
  ) {}

  private pixels(points: number[]): number[] {
    return points.map((value, at) => (at % 2 ? this.origin.y + value * this.zoom.y : this.origin.x + value * this.zoom.x));
  }

  private add(x: number, y: number): void {
    const open = this.polygons.at(-1);
    if (open) open.push(x, y);
    else this.polygons.push([x, y]);
  }

  /** A Bézier curve of any degree, by de Casteljau's method. */
  private curveTo(points: number[]): void {
    const all = [...(this.polygons.at(-1) ?? []).slice(-2), ...this.pixels(points)];
    const length = all.reduce((sum, value, at) => sum + Math.abs(value - (all[at - 2] ?? value)), 0);
    const pieces = Math.min(Math.ceil(length / PIECE), 16);
    for (let piece = 1; piece <= pieces; piece++) {
      let rest = all;
      while (rest.length > 2) rest = between(rest, piece / pieces);
      this.add(rest[0] as number, rest[1] as number);
    }
  }

  beginPath(): void {
    this.polygons = [];
  }

  moveTo(x: number, y: number): void {
    this.polygons.push(this.pixels([x, y]));
  }

  lineTo(x: number, y: number): void {
    this.add(this.origin.x + x * this.zoom.x, this.origin.y + y * this.zoom.y);
  }

  quadraticCurveTo(...points: number[]): void {
    this.curveTo(points);
  }

  bezierCurveTo(...points: number[]): void {
    this.curveTo(points);
  }

  /** Clockwise only. */
  arc(x: number, y: number, radius: number, from: number, to: number): void {
    const pieces = Math.max(Math.ceil(((to - from) * radius * this.zoom.x) / PIECE), 8);
    for (let piece = 0; piece <= pieces; piece++) {
      const angle = from + ((to - from) * piece) / pieces;
      this.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.polygons.push(this.pixels([x, y, x + width, y, x + width, y + height, x, y + height, x, y]));
  }

  closePath(): void {
    const open = this.polygons.at(-1);
    open?.push(...open.slice(0, 2));
  }
}
