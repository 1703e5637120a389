// Rollups. Time is tiled by blocks that each hold the live posts of a span, as packed columns. A trigger drops every block over
// a post that is added, moved or deleted, so one that exists is exact, and what none covers is read from `posts`.
import type { Span } from '../../model/period.js';
import type { Db } from '../database.js';

/** Level 0 has an entry for each post. A block of a higher level sums several of the level below, and exists only while they all do. */
export const TOP_LEVEL = 3;

/** From this level up, a block also sums its authors over all its runs, since the busy ones post in every forum. */
export const SUMMED_FROM = 2;

/** In a leaf, `author` and `topic` hold an id for each post, or 0. Above, they hold pairs of an id and its count, and `summed` takes the place of `time`. */
export const COLUMNS = { author: 0, topic: 1, time: 2, summed: 2 } as const;
export type IdColumn = 'author' | 'topic';

/** A block's posts of one source and forum. They lie side by side in each column, and in a leaf are in order of time. */
export interface Run extends Record<IdColumn, number> {
  source: number;
  /** 0 for none. */
  forum: number;
  posts: number;
}

/** `author` and `topic` are where the run ends in those columns. */
const RUN_FIELDS = 5;

export interface Block extends Span {
  id: number;
  level: number;
  runs: Buffer;
  /** Only where it is not a stored block. */
  columns?: Record<IdColumn, Uint32Array> & { time: Float64Array };
}

// Numbers are in the machine's byte order, which is little-endian wherever better-sqlite3 is built.
const bytesOf = (numbers: Uint32Array | Float64Array): Buffer => Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
const wholeNumbers = ({ buffer, byteOffset, length }: Buffer): Uint32Array => new Uint32Array(buffer, byteOffset, length / 4);

export function packRuns(runs: Run[]): Buffer {
  return bytesOf(Uint32Array.from(runs.flatMap(({ source, forum, posts, author, topic }) => [source, forum, posts, author, topic])));
}

export function runsOf(block: Block): Run[] {
  const numbers = wholeNumbers(block.runs);
  const runs: Run[] = [];
  for (let at = 0; at < numbers.length; at += RUN_FIELDS) {
    runs.push({ source: numbers[at] ?? 0, forum: numbers[at + 1] ?? 0, posts: numbers[at + 2] ?? 0, author: numbers[at + 3] ?? 0, topic: numbers[at + 4] ?? 0 });
  }
  return runs;
}

function column(db: Db, { id }: Block, name: keyof typeof COLUMNS): Buffer {
  return db.one<{ data: Buffer }>('SELECT data FROM block_columns WHERE id = ?', id * 3 + COLUMNS[name]).data;
}

export function idsOf(db: Db, block: Block, name: IdColumn): Uint32Array {
  return block.columns?.[name] ?? wholeNumbers(column(db, block, name));
}

export function summedAuthors(db: Db, block: Block): Uint32Array {
  return wholeNumbers(column(db, block, 'summed'));
}

export function timesOf(db: Db, leaf: Block): Float64Array {
  if (leaf.columns) return leaf.columns.time;
  const { buffer, byteOffset, length } = column(db, leaf, 'time');
  return new Float64Array(buffer, byteOffset, length / 8);
}

/** Those that overlap a span, in order. */
export function blocksIn(db: Db, level: number, { start, end }: Span): Block[] {
  return db.all(
    `SELECT id, level, start, end, runs FROM blocks
     WHERE level = @level AND start >= coalesce((SELECT max(start) FROM blocks WHERE level = @level AND start <= @start), @start) AND start < @end AND end > @start
     ORDER BY start`,
    { level, start, end },
  );
}

export function writeBlock(db: Db, level: number, { start, end }: Span, runs: Run[], columns: Record<IdColumn, Uint32Array> & { time?: Float64Array; summed?: Uint32Array }): void {
  const id = db.insert('INSERT INTO blocks (level, start, end, runs) VALUES (?, ?, ?, ?)', level, start, end, packRuns(runs));
  for (const name of ['author', 'topic', 'time', 'summed'] as const) {
    const numbers = columns[name];
    if (numbers) db.run('INSERT INTO block_columns VALUES (?, ?)', id * 3 + COLUMNS[name], bytesOf(numbers));
  }
}
