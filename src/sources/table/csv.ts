import { withoutTrailingBlanks, type Header } from './csv-header.js';
import { csvScanner, type CsvRecord, type Scanner } from './csv-record.js';
import { CODE_FENCE, LINE_END, LONGEST_ROW, tooLong, type BadRow, type Place, type Row, type Splitter } from './row.js';

const UNCLOSED = 'a quote is never closed';
const DATE_LIKE = /\d\d[-/:]\d\d|\d[./]\d\d?[./]\d\d|\d{4}/;
/** A line end, or a closing quote, may go on for this many characters in the next piece. */
const LOOK_AHEAD = 3;

const hasLineEnd = (text: string): boolean => text.includes('\n') || text.includes('\r');
const spelling = (name: string): string => name.trim().toLowerCase();

class CsvSplitter {
  private readonly scan: Scanner;
  private readonly separator: string;
  private readonly known: Set<string>;
  private readonly lineEnds = new RegExp(LINE_END, 'g');
  private names: string[];
  /** The first row shows whether rows end in a separator. */
  private usualWidth?: number;
  private text = '';
  private at: number;
  private line: number;

  constructor({ separator, names, end, line }: Header) {
    this.scan = csvScanner(separator);
    this.separator = separator;
    this.known = new Set(names.map(spelling));
    this.names = names;
    this.at = end;
    this.line = line;
  }

  /** One by one: the search for a closing quote may have left a long text to read. */
  *push(piece: string, isLast: boolean): Iterable<Row | BadRow> {
    const dropped = Math.min(this.at, this.text.length);
    this.text = this.text.slice(dropped) + piece;
    this.at -= dropped;
    while (this.at < this.text.length) {
      const row = this.next(isLast);
      if (!row) break;
      this.lineEnds.lastIndex = this.at + row.raw.length;
      this.at = this.lineEnds.test(this.text) ? this.lineEnds.lastIndex : this.text.length;
      this.line += hasLineEnd(row.raw) ? row.raw.split(LINE_END).length : 1;
      if ('names' in row || 'reason' in row) yield row;
    }
  }

  /** Undefined where more text is needed, and a bare place for a line that holds no row. */
  private next(isLast: boolean): Row | BadRow | Place | undefined {
    const { text, at } = this;
    const record = this.scan(text, at);
    const end = record === 'open' ? text.length : record === 'unclosed' ? this.endOfLine() : record.end;
    if (!isLast && end + LOOK_AHEAD > text.length) {
      if (text.length - at <= LONGEST_ROW) return undefined;
      if (record !== 'open' || this.endOfLine() + LOOK_AHEAD > text.length) throw tooLong(this.line);
    }
    return typeof record === 'string' ? this.unclosed() : this.judge(record);
  }

  private endOfLine(): number {
    this.lineEnds.lastIndex = this.at;
    return this.lineEnds.exec(this.text)?.index ?? this.text.length;
  }

  /** Gives up one line only, so that the rows below it are still read. */
  private unclosed(): Row | BadRow {
    const { line, names } = this;
    const raw = this.text.slice(this.at, this.endOfLine());
    const values = raw.split(this.separator);
    // Many programs write tab-separated files with no quoting at all.
    const isUnquoted = this.separator === '\t' && values.length === names.length;
    return isUnquoted ? { line, raw, names, values, doubt: 'a quote that is never closed, which was kept as text' } : { line, raw, reason: UNCLOSED };
  }

  private looksLikeRow(line: string): boolean {
    const cells = line.split(this.separator);
    // Prose has commas too, but a space follows each.
    return cells.length >= this.names.length && DATE_LIKE.test(line) && cells.slice(1).some((cell) => /^\S/.test(cell));
  }

  /** Files that were joined have a header each, not always in the same order. */
  private isHeader(cells: string[]): boolean {
    if (!this.known.has(spelling(cells[0] ?? ''))) return false;
    const names = withoutTrailingBlanks(cells);
    return names.length === this.names.length && names.every((name) => this.known.has(spelling(name)));
  }

  private judge({ cells, end, repaired }: CsvRecord): Row | BadRow | Place {
    const { line, names } = this;
    const raw = this.text.slice(this.at, end);
    if (cells.every((cell) => cell.trim() === '') || CODE_FENCE.test(raw)) return { line, raw };
    if (this.isHeader(cells)) {
      this.names = withoutTrailingBlanks(cells).map((name) => name.trim());
      return { line, raw };
    }
    const isShort = cells.length < names.length;
    const isWide = cells.length > names.length && withoutTrailingBlanks(cells).length > names.length;
    const spansLines = hasLineEnd(raw);
    const holdsRows = spansLines && raw.split(LINE_END).some((part, index) => index > 0 && this.looksLikeRow(part));
    if (holdsRows && (repaired || isShort || isWide)) return this.unclosed();
    const detail = isWide || isShort ? `${cells.length} for ${names.length} columns` : undefined;
    if (isWide) return { line, raw, reason: 'too many cells', detail };
    if (isShort && end === this.text.length) return { line, raw, reason: 'the file ends inside this row', detail };
    const doubt = holdsRows || (repaired && spansLines) ? 'a quoted cell that may hold other rows. Check its quotes' : this.doubtOfWidth(cells.length);
    return { line, raw, names, values: cells, doubt };
  }

  private doubtOfWidth(width: number): string | undefined {
    this.usualWidth ??= Math.max(width, this.names.length);
    if (width < this.names.length) return 'fewer cells than there are columns';
    return width > this.usualWidth ? 'an empty cell too many, which a separator in an unquoted text would explain' : undefined;
  }
}

export function csvSplitter(header: Header): Splitter {
  const splitter = new CsvSplitter(header);
  return (piece, isLast) => splitter.push(piece, isLast);
}
