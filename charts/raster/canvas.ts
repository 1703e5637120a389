import { splitByFont, textWidth } from '../fonts.js';
import { shape } from '../shaping.js';
import { coverageOf, type Polygon } from './coverage.js';
import { glyphMask, PLACES_PER_PIXEL } from './glyphs.js';
import { Path } from './path.js';
import { Picture, type Rgb } from './picture.js';
import { dashed, widened } from './stroke.js';

const ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1 };

function rgbOf(colour: unknown): Rgb | undefined {
  const [, hex, listed] = /^#([\da-f]{6})$|^rgb\(([\d, ]+)\)$/i.exec(String(colour)) ?? [];
  return (hex ? [...Buffer.from(hex, 'hex')] : listed?.split(',').map(Number)) as Rgb | undefined;
}

/** As much of a browser's 2D context as Vega uses for Boucle's charts. Vega sets every style before each use, so only the origin is saved. */
export class Canvas extends Path {
  fillStyle: unknown;
  strokeStyle: unknown;
  globalAlpha = 1;
  lineWidth = 1;
  font = '';
  textAlign = 'left';
  private dashes: number[] = [];
  private readonly saved: Path['origin'][] = [];
  private picture?: Picture;
  private isWhole = true;

  /** Gives nothing where the chart has something that cannot be drawn here, such as a script that the shipped fonts lack. */
  toPng(): Buffer | undefined {
    return this.isWhole ? this.picture?.toPng() : undefined;
  }

  private colourOf(style: unknown): Rgb | undefined {
    const colour = rgbOf(style);
    if (!colour && style !== 'transparent') this.isWhole = false;
    return colour;
  }

  private paint(polygons: Polygon[], style: unknown): void {
    const colour = this.colourOf(style);
    if (colour) this.picture?.paint(coverageOf(polygons), colour, this.globalAlpha);
  }

  save(): void {
    this.saved.push(this.origin);
  }

  restore(): void {
    this.origin = this.saved.pop() ?? this.origin;
  }

  scale(x: number, y: number): void {
    this.zoom = { x, y };
  }

  translate(x: number, y: number): void {
    this.origin = { x: this.origin.x + x * this.zoom.x, y: this.origin.y + y * this.zoom.y };
  }

  rotate(angle: number): void {
    if (angle !== 0) this.isWhole = false;
  }

  clip(): void {
    this.isWhole = false;
  }

  setLineDash(dashes: number[]): void {
    this.dashes = dashes;
  }

  /** Vega calls it once, for the background, which is how the size is known. */
  fillRect(_x: number, _y: number, width: number, height: number): void {
    this.picture = new Picture(Math.round(width * this.zoom.x), Math.round(height * this.zoom.y), this.colourOf(this.fillStyle) ?? [255, 255, 255]);
  }

  fill(): void {
    this.paint(this.polygons, this.fillStyle);
  }

  stroke(): void {
    const pattern = this.dashes.map((length) => length * this.zoom.x);
    this.paint(this.polygons.flatMap((line) => dashed(line, pattern)).flatMap((line) => widened(line, this.lineWidth * this.zoom.x)), this.strokeStyle);
  }

  fillText(text: string, x: number, y: number): void {
    const style = { size: Number(/([\d.]+)px/.exec(this.font)?.[1]), bold: this.font.startsWith('bold') };
    const [colour, alignment, size] = [this.colourOf(this.fillStyle), ALIGNMENTS[this.textAlign], style.size * this.zoom.x];
    let pen = this.origin.x + (alignment ? x - alignment * textWidth(text, style) : x) * this.zoom.x;
    for (const { font, text: run } of splitByFont(text, style)) {
      if (!font) this.isWhole = false;
      if (!font || !colour) return;
      const { glyphs, width } = shape(font, run);
      const scale = size / font.unitsPerEm;
      for (const glyph of glyphs) {
        const places = Math.round((pen + glyph.x * scale) * PLACES_PER_PIXEL);
        const left = Math.floor(places / PLACES_PER_PIXEL);
        const baseline = Math.round(this.origin.y + y * this.zoom.y - glyph.y * scale);
        this.picture?.paint(glyphMask(font, glyph.id, size, places - left * PLACES_PER_PIXEL), colour, this.globalAlpha, left, baseline);
      }
      pen += width * scale;
    }
  }
}
