import type { Span } from '../../model/period.js';
import type { Db } from '../database.js';
import { blocksIn, TOP_LEVEL, type Block } from './block.js';

/** A stretch of time, and the block that holds it if there is one. A leaf may reach beyond it. */
export interface Piece extends Span {
  block?: Block;
}

export interface Covering {
  /** Whether a block above the leaves will do. Left out, any that lies within the span. */
  takes?: (block: Block) => boolean;
  backwards?: boolean;
}

export function isWhole({ start, end }: Span, block: Block): boolean {
  return start === block.start && end === block.end;
}

/** Cuts a span into as few pieces as it can, in order. The caller holds a transaction, so that they stay as they are. */
export function* cover(db: Db, span: Span, covering: Covering = {}, level = TOP_LEVEL): Generator<Piece> {
  const pieces: Piece[] = [];
  let at = span.start;
  for (const block of at < span.end ? blocksIn(db, level, span) : []) {
    if (block.start > at) pieces.push({ start: at, end: block.start });
    at = Math.min(block.end, span.end);
    pieces.push({ start: Math.max(block.start, span.start), end: at, block });
  }
  if (at < span.end) pieces.push({ start: at, end: span.end });

  for (const piece of covering.backwards ? pieces.reverse() : pieces) {
    const { block } = piece;
    if (level === 0 || (block && isWhole(piece, block) && (covering.takes?.(block) ?? true))) yield piece;
    else yield* cover(db, piece, covering, level - 1);
  }
}
