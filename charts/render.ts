import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { textWidth } from './fonts.js';
import { withOutlines } from './outlines.js';
import { Canvas } from './raster/canvas.js';
import { PIXEL_DENSITY } from './theme.js';

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: string }, text: unknown): number;
}

// Without a canvas, Vega guesses widths from the number of characters. Its typings leave this hook out.
(vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = ({ fontSize = 11, fontWeight }, text) =>
  typeof text === 'string' || typeof text === 'number' ? textWidth(String(text), { size: fontSize, bold: fontWeight === 'bold' }) : 0;

async function withView<Result>(spec: object, draw: (view: vega.View) => Promise<Result>): Promise<Result> {
  const view = new vega.View(vega.parse(compile(spec as TopLevelSpec).spec), { renderer: 'none' });
  try {
    return await draw(view);
  } finally {
    view.finalize();
  }
}

export function renderSvg(spec: object): Promise<string> {
  return withView(spec, (view) => view.toSVG());
}

/** Several times slower and heavier than `Canvas`, but it draws anything, and has the machine's fonts. */
export async function svgToPng(svg: string): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  // No picture is drawn twice, so libvips's cache would only hold memory.
  sharp.cache(false);
  return sharp(Buffer.from(withOutlines(svg)), { density: 72 * PIXEL_DENSITY }).flatten({ background: '#ffffff' }).png().toBuffer();
}

export function renderPng(spec: object): Promise<Buffer> {
  return withView(spec, async (view) => {
    const canvas = new Canvas();
    await view.toCanvas(PIXEL_DENSITY, { externalContext: canvas });
    return canvas.toPng() ?? svgToPng(await view.toSVG());
  });
}
