import type { Span } from '../../model/period.js';
import type { Db } from '../database.js';
import { idsOf, packRuns, runsOf, timesOf, type Block, type Run } from './block.js';
import { cover, type Piece } from './cover.js';

/** A count that equals one of the ids can only make it look further than it needs to. */
function mayHold(db: Db, block: Block, authors: number[]): boolean {
  const ids = idsOf(db, block, 'author');
  return authors.some((author) => ids.includes(author));
}

/** A leaf with only those authors' posts, unless it has none. */
function narrowed(db: Db, leaf: Block, authors: number[]): Block | undefined {
  const ids = idsOf(db, leaf, 'author');
  const rows: number[] = [];
  for (const author of authors) for (let row = ids.indexOf(author); row >= 0; row = ids.indexOf(author, row + 1)) rows.push(row);
  if (rows.length === 0) return undefined;
  rows.sort((a, b) => a - b);
  let end = 0;
  const runs = runsOf(leaf).flatMap((run): Run[] => {
    const start = end;
    while ((rows[end] ?? Infinity) < run.author) end++;
    return end > start ? [{ ...run, posts: end - start, author: end, topic: end }] : [];
  });
  const taken = (column: ArrayLike<number>): number[] => rows.map((row) => column[row] ?? 0);
  return { ...leaf, runs: packRuns(runs), columns: { author: Uint32Array.from(taken(ids)), topic: Uint32Array.from(taken(idsOf(db, leaf, 'topic'))), time: Float64Array.from(taken(timesOf(db, leaf))) } };
}

/** As `cover`, for the posts of some authors: leaves with only theirs, and the stretches that have no leaf. Posts have no index by author, which would slow every write. */
export function* coverAuthors(db: Db, span: Span, authors: number[], backwards?: boolean): Generator<Piece> {
  for (const piece of cover(db, span, { takes: (block) => !mayHold(db, block, authors), backwards })) {
    if (!piece.block) yield piece;
    const block = piece.block?.level === 0 && narrowed(db, piece.block, authors);
    if (block) yield { ...piece, block };
  }
}
