import type { Value } from './attribute.js';

/** A table in a file, to join to posts. */
export interface LookupConfig {
  name: string;
  file: string;
  /** The file's column that is matched. */
  key: string;
  /** What of a post it is matched with: `author`, `topic`, `forum`, `lang`, `tag` or a field. */
  on: string;
  encoding?: string;
}

export interface LookupTable {
  columns: string[];
  /** By the text of their key, as `lookupKey` spells it. Of rows with one key, this is the first. */
  rows: Map<string, (Value | undefined)[]>;
  /** The place of the key among the columns. */
  keyColumn: number;
  /** The lines that could not be read, and those that give an earlier key other cells. */
  unread: number[];
  conflicting: number[];
}

export interface Lookups {
  all: readonly LookupConfig[];
  /** The file as it is now. Rejects with the reason if it cannot be read. */
  read(lookup: LookupConfig): Promise<LookupTable>;
}

/** A key without what differs between a page's title, its address and a spreadsheet. Accents stay: Oô is a village, and Oo is not. */
export function lookupKey(text: string): string {
  return text.normalize('NFKC').replace(/[‘’]/g, "'").replace(/[\s_]+/g, ' ').trim();
}
