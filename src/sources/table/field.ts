import { canonical } from './cells.js';

/** A number holds this many digits for sure. */
const MOST_DIGITS = 15;

/** Spellings that can be one number only, each with its decimal mark. `1,234` is not among them. */
const SPELLINGS: { pattern: RegExp; mark: string; needsFreeComma?: boolean }[] = [
  { pattern: /^-?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})$/, mark: '.' },
  { pattern: /^-?[1-9]\d{0,2}([. ]\d{3})+,\d+$/, mark: ',' },
  { pattern: /^-?(0,\d+|[1-9]\d*,(\d\d?|\d{4,}))$/, mark: ',', needsFreeComma: true },
];

function numberOf(text: string, separator: string | undefined): number | undefined {
  // Where commas are decimal, a dot parts thousands.
  if (separator === ';' && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text)) return undefined;
  if (!text.includes('e') && String(Number(text)) === text.replace(/\.0$/, '')) return Number(text);
  // With a larger exponent, it is more likely a long id that a spreadsheet has rounded.
  if (/^-?\d(\.\d+)?e(-\d+|\+0?\d)$/i.test(text)) return Number(text);
  const { mark } = SPELLINGS.find(({ pattern, needsFreeComma }) => pattern.test(text) && !(needsFreeComma && separator === ',')) ?? {};
  if (mark === undefined || text.replace(/\D/g, '').length > MOST_DIGITS) return undefined;
  return Number(text.replace(/[., ]/g, (found) => (found === mark ? '.' : '')));
}

/** A table's cell as a field: a number where nothing is lost or guessed by that, and else as it is written, like `007` or `1.10`. */
export function fieldOf(cell: string, separator: string | undefined): string | number | undefined {
  const text = canonical(cell).trim();
  const number = /^[-\u2212]?[\d０-９]/.test(text) ? numberOf(text.normalize('NFKC').replace('\u2212', '-'), separator) : undefined;
  return number ?? (text || undefined);
}
