import { stringify } from 'csv-stringify/sync';
import type { Cell } from './reply.js';

/** Excel reads a CSV file as UTF-8 only if it starts with this. */
export const BYTE_ORDER_MARK = '\ufeff';
/** What spreadsheets take for the start of a formula, in full-width forms too. */
export const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** RFC 4180 lines. A text that a spreadsheet would run gets an apostrophe in front. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    record_delimiter: 'windows',
    // A spreadsheet that splits on semicolons or tabs would otherwise find a new cell, and maybe a formula, inside a text.
    quoted_match: /[\r\n;\t]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text) },
  });
}

/** A stored record's value as a cell: lists are joined by `; `, and other structures are JSON. */
export function toCell(value: unknown): Cell {
  if (value === null || typeof value === 'string' || typeof value === 'number') return value;
  if (Array.isArray(value)) return value.join('; ');
  const json = JSON.stringify(value);
  return json === '{}' ? null : json;
}
