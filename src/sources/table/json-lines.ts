import { isObject, jsonRow } from './json-row.js';
import { CODE_FENCE, isBad, LINE_END, LONGEST_ROW, tooLong, type Splitter, type Wants } from './row.js';

const LINES_SAMPLED = 50;

function holdsSomething(line: string): boolean {
  const text = line.trim();
  return text !== '' && !/^(\/\/|#)/.test(text) && !CODE_FENCE.test(text);
}

/** Whether the first lines hold objects that are not parts of a larger value. */
export function isJsonLines(head: string, wants: Wants): boolean {
  const lines = head.split(LINE_END, LINES_SAMPLED).filter(holdsSomething);
  const objects = lines.map((raw) => jsonRow({ line: 0, raw })).flatMap((row) => (isBad(row) ? [] : [row]));
  const [first] = objects;
  const standsAlone = objects.some(({ raw, names }) => raw.startsWith('{') && wants(names));
  if (!first || (!standsAlone && objects.length * 2 < lines.length)) return false;
  if (lines.slice(0, lines.indexOf(first.raw)).some((line) => /\[\s*(\{|$)/.test(line))) return false;
  const nested = first.values.some((value) => Array.isArray(value) && isObject(value[0]) && wants(Object.keys(value[0])));
  return lines.length === 1 ? wants(first.names) && !nested : wants(first.names) || !nested;
}

export function jsonLinesSplitter(): Splitter {
  let rest = '';
  let line = 1;
  return (piece, isLast) => {
    const text = rest + piece;
    // The line feed of a CRLF may be in the next piece.
    const end = isLast ? text.length : text.length - (/\r*$/.exec(text.slice(-2))?.[0].length ?? 0);
    const lines = text.slice(0, end).split(LINE_END);
    rest = isLast ? '' : (lines.pop() ?? '') + text.slice(end);
    const rows = lines.flatMap((raw, index) => (holdsSomething(raw) ? [jsonRow({ line: line + index, raw })] : []));
    line += lines.length;
    if (rest.length > LONGEST_ROW) throw tooLong(line);
    return rows;
  };
}
