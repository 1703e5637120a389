/** Where a row is in its file, and how it is written there. */
export interface Place {
  line: number;
  raw: string;
}

/** A row of a table, or a JSON object. Rows of one table share their `names`. */
export interface Row extends Place {
  names: readonly string[];
  values: readonly unknown[];
  /** It was read, but the user should have a look. Rows are counted by this text. */
  doubt?: string;
}

/** Rows are counted by `reason`, so what is particular to one goes in `detail`. */
export interface BadRow extends Place {
  reason: string;
  detail?: string;
}

/** Takes a file's text in pieces that may be cut anywhere, and gives the rows that each piece completes. */
export type Splitter<Part = Row | BadRow> = (piece: string, isLast: boolean) => Iterable<Part>;

/** Whether these column names are those of the table that the caller is after. */
export type Wants = (names: readonly string[]) => boolean;

export const LONGEST_ROW = 16_000_000;
/** A CRLF file that has been written once more in text mode has two returns. */
export const LINE_END = /\r{0,2}\n|\r/;
/** What a chat or a README puts round a pasted file. */
export const CODE_FENCE = /^```\w*$/;

export function isBad(row: object): row is BadRow {
  return 'reason' in row;
}

export function tooLong(line: number): Error {
  return new Error(`the row that starts on line ${line} is longer than ${LONGEST_ROW.toLocaleString('en')} characters`);
}
