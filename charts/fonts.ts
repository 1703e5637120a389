import { createRequire } from 'node:module';
import { openSync, type Font } from 'fontkit';
import { shape } from './shaping.js';

const FILES = {
  regular: '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
  bold: '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf',
  emoji: '@expo-google-fonts/noto-emoji/400Regular/NotoEmoji_400Regular.ttf',
};
const DRAWN_AS_EMOJI = /\p{Emoji_Presentation}|\ufe0f/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Accents stacked higher than any language needs would run over the line above. */
const PILED_ACCENTS = /([\u0300-\u036f]{2})[\u0300-\u036f]+/g;
const FULL_WIDTH = /[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef\u{1f000}-\u{3ffff}]/u;

export interface TextStyle {
  size: number;
  bold?: boolean;
}

/** A stretch of text in one font. It has none where the shipped fonts lack its script. */
export interface Run {
  text: string;
  font?: Font;
}

const opened = new Map<string, Font>();
const segmenter = new Intl.Segmenter();

function fontNamed(name: keyof typeof FILES): Font {
  const font = opened.get(name) ?? (openSync(createRequire(import.meta.url).resolve(FILES[name])) as Font);
  opened.set(name, font);
  return font;
}

const characters = (text: string): string[] => Array.from(segmenter.segment(text), ({ segment }) => segment);
const covers = (font: Font, text: string): boolean => [...text.replace(INVISIBLE, '')].every((point) => font.hasGlyphForCodePoint(point.codePointAt(0) ?? 0));

function runFor(character: string, letters: Font): Run {
  const plain = character.replace(INVISIBLE, '');
  if (!DRAWN_AS_EMOJI.test(character) && covers(letters, plain)) return { text: plain, font: letters };
  if (covers(fontNamed('emoji'), character)) return { text: character.replaceAll('\ufe0f', ''), font: fontNamed('emoji') };
  // Decorated letters, such as 𝐛𝐨𝐥𝐝 ones, have a plain form.
  return covers(letters, plain.normalize('NFKC')) ? { text: plain.normalize('NFKC'), font: letters } : { text: character };
}

export function splitByFont(text: string, { bold }: TextStyle): Run[] {
  const letters = fontNamed(bold ? 'bold' : 'regular');
  if (/^[ -~]*$/.test(text)) return [{ text, font: letters }];
  const runs: Run[] = [];
  for (const character of characters(text.normalize().replace(PILED_ACCENTS, '$1'))) {
    const run = runFor(character, letters);
    const last = runs.at(-1);
    // Right-to-left words keep their order only inside one run.
    if (last && (last.font === run.font || (!last.font && character === ' '))) last.text += run.text;
    else runs.push(run);
  }
  return runs;
}

/** Exact in the shipped fonts, and a generous guess in the machine's. */
export function runWidth({ text, font }: Run, size: number): number {
  if (font) return (shape(font, text).width * size) / font.unitsPerEm;
  return characters(text).reduce((width, character) => width + size * (FULL_WIDTH.test(character) ? 1.02 : 0.75), 0);
}

export function textWidth(text: string, style: TextStyle): number {
  return splitByFont(text, style).reduce((width, run) => width + runWidth(run, style.size), 0);
}

/** Lines no wider than `width`. A word is broken only if it is wider than that by itself. */
export function wrap(text: string, width: number, style: TextStyle): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), style) <= width;
  if (fits(text)) return [text];
  const lines: string[] = [];
  let line = '';
  for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? [word] : characters(word)))) {
    if (line && !fits(line + piece)) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += piece;
  }
  return [...lines, line.trimEnd()];
}
