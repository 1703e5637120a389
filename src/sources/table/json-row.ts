import { messageOf } from '../../model/errors.js';
import type { BadRow, Place, Row } from './row.js';

const LONG_NUMBER = /[:,[]\s*-?\d{16}/;
/** A string, so that nothing is changed inside one; a number; and what Python and people write though JSON forbids it. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity|,(?=\s*(?:[}\]]|$))/g;

/** SQLite's JSON functions fail beyond 1,000 levels, and `JSON.stringify` where the stack ends. */
const DEEPEST = 100;
export const TOO_DEEP = `nested more than ${DEEPEST} levels deep`;

function mend(token: string): string {
  if (token === ',') return '';
  if (/^(NaN|-?Infinity)$/.test(token)) return 'null';
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

/** An integer that is too long for a number becomes text, with every digit. */
export function parseJson(text: string): unknown {
  if (LONG_NUMBER.test(text)) return JSON.parse(text.replace(TOKEN, mend));
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(TOKEN, mend));
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isTooDeep(value: unknown, levelsLeft = DEEPEST): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levelsLeft === 0 || Object.values(value).some((inner) => isTooDeep(inner, levelsLeft - 1));
}

export function jsonRow({ line, raw }: Place): Row | BadRow {
  try {
    const value = parseJson(raw.trim());
    if (isTooDeep(value)) return { line, raw, reason: TOO_DEEP };
    return isObject(value) ? { line, raw, names: Object.keys(value), values: Object.values(value) } : { line, raw, reason: 'not a JSON object' };
  } catch (error) {
    return { line, raw, reason: 'not valid JSON', detail: messageOf(error) };
  }
}
