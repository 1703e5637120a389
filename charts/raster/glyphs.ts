import type { Font, PathCommand } from 'fontkit';
import { coverageOf } from './coverage.js';
import { Path } from './path.js';
import type { Mask } from './picture.js';

/** A glyph is placed to this fraction of a pixel, so that letters keep their spacing. */
export const PLACES_PER_PIXEL = 3;
const MASKS_KEPT = 5000;

const masksOf = new Map<Font, Map<number, Mask>>();

/** A glyph of a size in pixels, whose origin is `place` fractions of a pixel to the right of 0. */
export function glyphMask(font: Font, id: number, size: number, place: number): Mask {
  const masks = masksOf.get(font) ?? new Map<number, Mask>();
  const key = (Math.round(size * 8) * PLACES_PER_PIXEL + place) * 0x10000 + id;
  const known = masks.get(key);
  if (known) return known;
  const path = new Path({ x: size / font.unitsPerEm, y: -size / font.unitsPerEm }, { x: place / PLACES_PER_PIXEL, y: 0 });
  const pen: Record<PathCommand['command'], (...points: number[]) => void> = path;
  for (const { command, args } of font.getGlyph(id).path.commands) pen[command](...args);
  const drawn = coverageOf(path.polygons);
  const mask = { ...drawn, levels: drawn.levels.slice(0, drawn.width * drawn.height) };
  if (masks.size >= MASKS_KEPT) masks.clear();
  masksOf.set(font, masks.set(key, mask));
  return mask;
}
