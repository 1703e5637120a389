import { FORMULA } from '../../model/csv.js';
import { isObject, isTooDeep, parseJson } from './json-row.js';

/** What an object goes by, where a name or an id is wanted. The last three are MongoDB's. */
const NAME_KEYS = ['username', 'acct', 'screen_name', 'login', 'name', 'title', 'display_name', 'rendered', 'id', '$oid', '$date', '$numberLong'];
const NOTHING = /^(null|none|nan|n\/a|#n\/a|\\N)$/i;
const SCIENTIFIC = /^\d(?:[.,]\d+(?=e)|(?=e\+))e\+?\d\d?$/i;
/** A spreadsheet writes shorter numbers out, so only from here on has it dropped digits. */
const FIRST_ROUNDED = 1e11;
/** The apostrophe that `csvLines` puts in front of a formula. */
const GUARD = new RegExp(`^'(?=${FORMULA.source.slice(1)})`);

export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return isObject(value) ? textOf(value[NAME_KEYS.find((key) => value[key]) ?? '']) : undefined;
}

/** SQLite would replace half a character, and the row would then differ from itself at the next import. */
export function canonical(text: string): string {
  // Nothing below the combining accents is changed by either step.
  return /[\u0300-\uffff]/.test(text) ? text.toWellFormed().normalize() : text;
}

export function unguarded(text: string): string {
  return text.replace(GUARD, '');
}

/** Leaves out what databases and data frames write for no value. Not for names, since a member may be called Null. */
export function unlessNothing(text: string | undefined): string | undefined {
  return text === undefined || NOTHING.test(text) ? undefined : text;
}

export function isRoundedId(text: string): boolean {
  return SCIENTIFIC.test(text) && Number(text.replace(',', '.')) >= FIRST_ROUNDED;
}

/** An id that has been through a column of floating-point numbers, as it was before. */
export function plainId(text: string): string {
  if (SCIENTIFIC.test(text)) return String(Number(text.replace(',', '.')));
  return /^\d+\.0$/.test(text) ? text.slice(0, -2) : text;
}

/** A JSON list, one that Python printed, or words between semicolons, bars or commas. */
export function tagsOf(value: unknown): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((tag) => canonical(textOf(tag) ?? '').trim() || []))];
  const text = unlessNothing(textOf(value)?.trim()) ?? '';
  if (/^\[\s*(["'].*["']\s*)?\]$/s.test(text)) return tagsOf([...text.matchAll(/"([^"]*)"|'([^']*)'/g)].map(([, double, single]) => double ?? single));
  return tagsOf(text.split([';', '|'].find((separator) => text.includes(separator)) ?? ','));
}

/** An object, or one written as JSON in a cell. */
export function objectOf(value: unknown): Record<string, unknown> | undefined {
  if (typeof value !== 'string' || !value.trimStart().startsWith('{')) return isObject(value) ? value : undefined;
  try {
    const parsed = parseJson(value);
    return isTooDeep(parsed) ? undefined : objectOf(parsed);
  } catch {
    return undefined;
  }
}
