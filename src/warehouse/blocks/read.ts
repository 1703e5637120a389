import { sum } from '../../model/numbers.js';
import type { Span } from '../../model/period.js';
import type { Filter } from '../../model/question.js';
import { fold } from '../../model/text.js';
import type { Db } from '../database.js';
import { matching, where } from '../filter.js';
import { idsOf, runsOf, SUMMED_FROM, summedAuthors, timesOf, type Block, type IdColumn, type Run } from './block.js';
import { highestId } from './build.js';
import { cover, isWhole, type Covering, type Piece } from './cover.js';
import type { IdCounts } from './id-counts.js';
import { coverAuthors } from './of-authors.js';

const NO_TIME: Span = { start: 0, end: 0 };

type Keeps = (run: Run) => boolean;

/** Blocks know a post's time, source, forum and author. Any other filter reads the posts themselves. */
export function fitsBlocks({ lang, tag, conditions = [] }: Filter): boolean {
  return lang === undefined && tag === undefined && conditions.length === 0;
}

function named(db: Db, sql: string, name: string | undefined): number[] | undefined {
  return name === undefined ? undefined : db.all<{ id: number }>(sql, fold(name)).map(({ id }) => id);
}

function keeper(db: Db, { source, forum }: Filter): Keeps {
  const [sources, forums] = [named(db, 'SELECT id FROM sources WHERE fold(name) = ?', source), named(db, 'SELECT id FROM forums WHERE folded = ?', forum)];
  return (run) => (sources?.includes(run.source) ?? true) && (forums?.includes(run.forum) ?? true);
}

function piecesOf(db: Db, filter: Filter, covering?: Covering): Iterable<Piece> {
  if (!fitsBlocks(filter)) return [filter.span];
  const authors = named(db, 'SELECT id FROM authors WHERE folded = ?', filter.user);
  return authors ? coverAuthors(db, filter.span, authors, covering?.backwards) : cover(db, filter.span, covering);
}

/** The first place from `low` up to `high` whose time is not before that one. */
function placeOf(times: Float64Array, time: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((times[middle] as number) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The runs that are kept, each with its stretch of a column. */
function keptRuns(block: Block, keeps: Keeps, column: IdColumn = 'author'): { run: Run; from: number; to: number }[] {
  return runsOf(block).flatMap((run, index, runs) => (keeps(run) ? [{ run, from: runs[index - 1]?.[column] ?? 0, to: run[column] }] : []));
}

function addBlock(db: Db, piece: Piece, block: Block, keeps: Keeps, by: IdColumn, counts: IdCounts): number {
  const runs = keptRuns(block, keeps, by);
  if (runs.length === 0) return 0;
  if (by === 'author' && block.level >= SUMMED_FROM && runsOf(block).every(keeps)) {
    const pairs = summedAuthors(db, block);
    counts.addPairs(pairs, 0, pairs.length);
    return sum(runs.map(({ run }) => run.posts));
  }
  const ids = idsOf(db, block, by);
  const times = isWhole(piece, block) ? undefined : timesOf(db, block);
  let posts = 0;
  for (const { run, from, to } of runs) {
    const [first, end] = times ? [placeOf(times, piece.start, from, to), placeOf(times, piece.end, from, to)] : [from, to];
    if (block.level) counts.addPairs(ids, first, end);
    else counts.addEach(ids, first, end);
    posts += block.level ? run.posts : end - first;
  }
  return posts;
}

function addPosts(db: Db, filter: Filter, by: IdColumn, counts: IdCounts): number {
  const { sql, values } = matching(filter, `p.${by}_id AS id`);
  const { posts, pairs } = db.one<{ posts: number | null; pairs: string | null }>(
    `SELECT sum(posts) AS posts, group_concat(id || ',' || posts) AS pairs FROM (SELECT id, count(*) AS posts FROM (${sql}) GROUP BY 1)`,
    values,
  );
  const numbers = Uint32Array.from(JSON.parse(`[${pairs ?? ''}]`) as number[]);
  counts.addPairs(numbers, 0, numbers.length);
  return posts ?? 0;
}

/** Counts the matching posts of each author or topic into `counts`, and gives the number of all of them. */
export function countBy(db: Db, by: IdColumn, filter: Filter, counts: IdCounts): number {
  return db.reading(() => {
    const keeps = keeper(db, filter);
    counts.reset(highestId(db, by));
    let posts = filter.undated ? addPosts(db, { ...filter, span: NO_TIME }, by, counts) : 0;
    for (const piece of piecesOf(db, filter)) {
      posts += piece.block ? addBlock(db, piece, piece.block, keeps, by, counts) : addPosts(db, { ...filter, span: piece, undated: false }, by, counts);
    }
    return posts;
  });
}

/** The time of the first or last matching post. */
export function edgeOf(db: Db, filter: Filter, edge: 'first' | 'last'): number | undefined {
  return db.reading(() => {
    const keeps = keeper(db, filter);
    const holdsNone = (block: Block): boolean => !runsOf(block).some(keeps);
    const isEverything = filter.source === undefined && filter.forum === undefined && filter.user === undefined;
    for (const piece of isEverything ? [filter.span as Piece] : piecesOf(db, filter, { takes: holdsNone, backwards: edge === 'last' })) {
      if (piece.block && holdsNone(piece.block)) continue;
      const { sql, values } = where({ ...filter, span: piece });
      const found = db.get<{ time: number }>(`SELECT time FROM posts p WHERE ${sql} ORDER BY time ${edge === 'first' ? 'ASC' : 'DESC'} LIMIT 1`, values);
      if (found) return found.time;
    }
    return undefined;
  });
}

/** Calls `add` with the matching posts of each source and forum in each of `spans`, which are in order, in as many parts as it takes. */
export function countOverTime(db: Db, filter: Filter, spans: Span[], add: (place: Pick<Run, 'source' | 'forum'>, span: number, posts: number) => void): void {
  const ends = Float64Array.from(spans, ({ end }) => end);
  /** The spans that overlap a stretch, each cut to it. */
  function within({ start, end }: Span): (Span & { index: number })[] {
    const found = [];
    for (let index = placeOf(ends, start + 1, 0, ends.length), span = spans[index]; span && span.start < end; span = spans[++index]) {
      found.push({ index, start: Math.max(span.start, start), end: Math.min(span.end, end) });
    }
    return found;
  }
  function isInOneSpan({ start, end }: Span): boolean {
    const span = spans[placeOf(ends, start + 1, 0, ends.length)];
    return span !== undefined && span.start <= start && span.end >= end;
  }

  db.reading(() => {
    const keeps = keeper(db, filter);
    for (const piece of piecesOf(db, filter, { takes: isInOneSpan })) {
      const { block } = piece;
      const parts = within(piece);
      if (!block) {
        const { sql, values } = where(filter);
        const counted = `SELECT source_id AS source, coalesce(forum_id, 0) AS forum, count(*) AS posts FROM posts p INDEXED BY posts_by_time WHERE ${sql} GROUP BY 1, 2`;
        for (const { index, start, end } of parts) for (const row of db.all<Run>(counted, { ...values, start, end })) add(row, index, row.posts);
      } else if (parts[0] && isWhole(parts[0], block)) {
        for (const run of runsOf(block)) if (keeps(run)) add(run, parts[0].index, run.posts);
      } else {
        let times: Float64Array | undefined;
        for (const { run, from, to } of keptRuns(block, keeps)) {
          times ??= timesOf(db, block);
          for (const { index, start, end } of parts) add(run, index, placeOf(times, end, from, to) - placeOf(times, start, from, to));
        }
      }
    }
  });
}

/** Calls `see` with the times of each leaf's matching posts, and `seeRest` with a filter for each stretch that has no leaf. */
export function readTimes(db: Db, filter: Filter, see: (runs: Float64Array[]) => void, seeRest: (filter: Filter) => void): void {
  db.reading(() => {
    const keeps = keeper(db, filter);
    for (const { start, end, block } of piecesOf(db, filter, { takes: () => false })) {
      if (block) {
        const times = timesOf(db, block);
        see(keptRuns(block, keeps).map(({ from, to }) => times.subarray(placeOf(times, start, from, to), placeOf(times, end, from, to))));
      } else seeRest({ ...filter, span: { start, end } });
    }
  });
}
