import { csvScanner } from './csv-record.js';
import { LINE_END, type Wants } from './row.js';

export const SEPARATORS: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };
const LINES_SEARCHED = 100;

export interface Header {
  separator: string;
  names: string[];
  /** Where the header ends in the text, and on which line. */
  end: number;
  line: number;
}

export function withoutTrailingBlanks(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== '') + 1);
}

function candidates(head: string, separator: string): Header[] {
  const scan = csvScanner(separator);
  const ends = new RegExp(LINE_END, 'g');
  const found: Header[] = [];
  for (let line = 1, start = 0; line <= LINES_SEARCHED; line++, start = ends.lastIndex) {
    const record = scan(head, start);
    if (typeof record !== 'string') {
      const names = withoutTrailingBlanks(record.cells).map((name) => name.trim());
      found.push({ separator, names, end: record.end, line: line + head.slice(start, record.end).split(LINE_END).length - 1 });
    }
    if (!ends.test(head)) break;
  }
  return found;
}

/** Where no line has the wanted names, the first of the most usual width is the one to tell the user about. */
function likeliest(lines: Header[]): Header | undefined {
  const weight = ({ separator, names }: Header): number =>
    lines.filter((other) => other.separator === separator && other.names.length === names.length).length * (names.length - 1);
  return lines.toSorted((a, b) => weight(b) - weight(a))[0];
}

/** Finds the separator and the line that names the columns, below any title. */
export function findHeader(head: string, wants: Wants): Header | undefined {
  const declared = /^\ufeff?"?sep=([,;\t|])/i.exec(head)?.[1];
  const lines = (declared ? [declared] : Object.keys(SEPARATORS)).flatMap((separator) => candidates(head, separator)).filter(({ names }) => names.length > 0);
  // A title may name a column or two, but not as many as the header does.
  return lines.filter(({ names }) => wants(names)).sort((a, b) => b.names.length - a.names.length)[0] ?? likeliest(lines);
}
