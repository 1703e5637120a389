import sharp from 'sharp';
import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { textWidth } from './fonts.js';
import { withOutlines } from './outlines.js';
import { PIXEL_DENSITY } from './theme.js';

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: string }, text: unknown): number;
}

// Without a canvas, Vega guesses widths from the number of characters. Its typings leave this hook out.
(vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = ({ fontSize = 11, fontWeight }, text) =>
  typeof text === 'string' || typeof text === 'number' ? textWidth(String(text), { size: fontSize, bold: fontWeight === 'bold' }) : 0;
// No picture is drawn twice, so libvips's cache would only hold memory.
sharp.cache(false);

export async function renderSvg(spec: object): Promise<string> {
  const view = new vega.View(vega.parse(compile(spec as TopLevelSpec).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

export async function renderPng(spec: object): Promise<Buffer> {
  const svg = Buffer.from(withOutlines(await renderSvg(spec)));
  return sharp(svg, { density: 72 * PIXEL_DENSITY }).flatten({ background: '#ffffff' }).png().toBuffer();
}
