/** The cells from a position up to the first line end that is outside quotes. */
export interface CsvRecord {
  cells: string[];
  end: number;
  /** It has quotes that RFC 4180 forbids, which were taken as text. */
  repaired: boolean;
}

/** `open`: the text ends inside quotes. `unclosed`: what follows shows that a closing quote is missing. */
export type Scan = CsvRecord | 'open' | 'unclosed';
export type Scanner = (text: string, start: number) => Scan;

/** How far a line feed is looked for, since a file may have none. */
const LONGEST_PLAIN_LINE = 2000;

interface Cell {
  value: string;
  end: number;
  repaired: boolean;
}

function endOfMatch(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The first line, if it is whole and has no quote, as most are. `indexOf` is several times as fast as a pattern. */
function plainLine(text: string): string | undefined {
  const feed = text.indexOf('\n');
  const line = text.slice(0, text[feed - 1] === '\r' ? feed - 1 : feed);
  return feed < 0 || line.includes('"') || line.includes('\r') ? undefined : line;
}

/** As `split` does, in half the time. */
function cellsOf(line: string, separator: string): string[] {
  const cells = [];
  let start = 0;
  for (let end = line.indexOf(separator); end >= 0; end = line.indexOf(separator, (start = end + 1))) cells.push(line.slice(start, end));
  cells.push(line.slice(start));
  return cells;
}

/** csv-parse cannot stand in here: after a quote that is never closed, it does not go back to the next line. */
export function csvScanner(separator: string): Scanner {
  const plain = new RegExp(`[^${separator}\\r\\n]*`, 'y');
  const opening = /[ \ufeff]*"/y;
  const closing = new RegExp(`" *(?=[${separator}\\r\\n]|$)`, 'y');

  function plainCell(text: string, start: number, from = start): Cell {
    const end = endOfMatch(plain, text, from) ?? from;
    return { value: text.slice(start, end), end, repaired: from > start };
  }

  function quotedCell(text: string, start: number, inside: number): Cell | 'open' | 'unclosed' {
    let repaired = false;
    let backslashed = false;
    for (let at = text.indexOf('"', inside); at >= 0; at = text.indexOf('"', at + 1)) {
      const before = text.charAt(at - 1);
      if (backslashed && before === '\\') continue;
      if (text[at + 1] === '"') {
        at++;
        continue;
      }
      const end = endOfMatch(closing, text, at);
      if (end !== undefined) return { value: text.slice(inside, at).replaceAll(backslashed ? '\\"' : '""', '"'), end, repaired };
      if (repaired && before !== separator) continue;
      // A quote after a separator opens another cell. One after a word ends a quotation, as in `"Hello" she said`.
      if (before === separator) return 'unclosed';
      if (!/[ (\\]/.test(before)) return /[\r\n]/.test(text.slice(inside, at)) ? 'unclosed' : plainCell(text, start, at);
      repaired = true;
      backslashed = before === '\\';
    }
    return 'open';
  }

  return (text, start) => {
    const line = plainLine(text.slice(start, start + LONGEST_PLAIN_LINE));
    if (line !== undefined) return { cells: cellsOf(line, separator), end: start + line.length, repaired: false };
    const record: CsvRecord = { cells: [], end: start - 1, repaired: false };
    do {
      const at = record.end + 1;
      const inside = endOfMatch(opening, text, at);
      const cell = inside === undefined ? plainCell(text, at) : quotedCell(text, at, inside);
      if (typeof cell === 'string') return cell;
      record.cells.push(cell.value);
      record.end = cell.end;
      record.repaired ||= cell.repaired;
    } while (text[record.end] === separator);
    return record;
  };
}
