import type { Sentiment } from '../../model/sentiment.js';
import { fold } from '../../model/text.js';

const WORDS: [Sentiment, RegExp][] = [
  ['positive', /^(\+|pos|positi(f|ve|v[oa]?))$/],
  ['negative', /^(-|neg|negati(f|ve|v[oa]?))$/],
  ['neutral', /^(neu|neut|neutr(al|[eoa]))$/],
];

/** Which numbers are negative, neutral and positive. */
export type Scale = Record<Sentiment, number[]>;

export const SENTIMENT140: Scale = { negative: [0], neutral: [2], positive: [4] };
const SCALES: Scale[] = [
  { negative: [0], neutral: [], positive: [1] },
  SENTIMENT140,
  { negative: [-1], neutral: [0], positive: [1] },
  { negative: [0], neutral: [1], positive: [2] },
  { negative: [1, 2], neutral: [3], positive: [4, 5] },
  { negative: [0, 1], neutral: [2], positive: [3, 4] },
];
/** A wider scale has to explain more than this share of the rows, or one mistyped label would change the meaning of all. */
const STRAY_SHARE = 0.02;

/** A number means nothing until the file's other labels are known. */
export function readLabel(cell: string): Sentiment | number | undefined {
  const text = fold(cell).replace(/^'|^__label__|^label_/, '').replace(/^[−–]/, '-');
  return /^[+-]?\d{1,3}([.,]0+)?(e[+-]?0+)?$/.test(text) ? parseInt(text) : WORDS.find(([, pattern]) => pattern.test(text))?.[0];
}

export function onScale(scale: Scale, value: number): Sentiment | undefined {
  return WORDS.find(([label]) => scale[label].includes(value))?.[0];
}

/** The narrowest scale that holds the numbers, given how many rows have each. It throws rather than guess between two. */
export function scaleOf(counts: Map<number, number>): Scale {
  const values = [...counts.keys()].sort((a, b) => a - b);
  const rowsOn = (scale: Scale): number => values.reduce((sum, value) => sum + (onScale(scale, value) ? (counts.get(value) ?? 0) : 0), 0);
  const rows = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const fitting = SCALES.filter((scale) => rowsOn(scale) >= rows * (1 - STRAY_SHARE));
  const spanned = fitting.find(({ negative, positive }) => counts.has(Math.min(...negative)) && counts.has(Math.max(...positive)));
  const [first] = fitting;
  const scale = spanned ?? (first && fitting.every((other) => values.every((value) => onScale(other, value) === onScale(first, value))) ? first : undefined);
  if (scale) return scale;
  throw new Error(`its labels (${values.slice(0, 12).join(', ')}) do not show which are positive. Write positive, negative and neutral, or use 0/1, 0/2/4, -1/0/1, 0/1/2 or 1 to 5`);
}
