import { ALL_TIME, type Span } from '../../model/period.js';
import type { Db } from '../database.js';
import { blocksIn, idsOf, runsOf, SUMMED_FROM, TOP_LEVEL, writeBlock, type Block, type IdColumn, type Run } from './block.js';
import { cover } from './cover.js';
import { IdCounts } from './id-counts.js';

export interface Shape {
  /** A leaf holds between a half and one and a half times as many. */
  postsPerLeaf: number;
  blocksPerParent: number;
  leavesPerStep: number;
}

const SHAPE: Shape = { postsPerLeaf: 2048, blocksPerParent: 8, leavesPerStep: 16 };
const IN_SPAN = 'FROM posts INDEXED BY posts_by_time WHERE time >= @start AND time < @end';
const ID_COLUMNS = ['author', 'topic'] as const;

export function highestId(db: Db, of: IdColumn): number {
  return db.one<{ id: number }>(`SELECT coalesce(max(id), 0) AS id FROM ${of}s`).id;
}

/** The first stretch from that time on that has no leaf. */
export function firstGap(db: Db, from: number): Span | undefined {
  return db.reading(() => {
    for (const { start, end, block } of cover(db, { start: from, end: ALL_TIME.end })) if (!block) return { start, end };
    return undefined;
  });
}

/** Posts of one millisecond stay together, however many they are. */
function leafEnd(db: Db, gap: Span, { postsPerLeaf }: Shape): number {
  const timeAt = (offset: number): number | undefined => db.get<{ time: number }>(`SELECT time ${IN_SPAN} ORDER BY time LIMIT 1 OFFSET @offset`, { ...gap, offset })?.time;
  return timeAt(Math.ceil(postsPerLeaf * 1.5)) === undefined ? gap.end : Math.max(timeAt(postsPerLeaf) ?? 0, gap.start + 1);
}

/** The items of each source and forum, in the order that they came in. */
function byPlace<Item>(items: Item[], sourceOf: (item: Item) => number, forumOf: (item: Item) => number): { source: number; forum: number; items: Item[] }[] {
  const places = new Map<number, { source: number; forum: number; items: Item[] }>();
  for (const item of items) {
    const [source, forum] = [sourceOf(item), forumOf(item)];
    // A forum belongs to one source.
    const place = places.get(forum || -source);
    if (place) place.items.push(item);
    else places.set(forum || -source, { source, forum, items: [item] });
  }
  return [...places.values()];
}

function writeLeaf(db: Db, span: Span): void {
  const lists = ['time', 'source_id', 'coalesce(forum_id, 0)', 'coalesce(author_id, 0)', 'coalesce(topic_id, 0)'].map((value) => `json_group_array(${value})`);
  // One text is far quicker to fetch than so many rows. The index gives them in order of time.
  const { json } = db.one<{ json: string }>(`SELECT '[' || concat_ws(',', ${lists.join(', ')}) || ']' AS json ${IN_SPAN} AND deleted_at IS NULL`, span);
  const [times, sources, forums, authors, topics] = JSON.parse(json) as [number[], number[], number[], number[], number[]];
  const columns = { time: new Float64Array(times.length), author: new Uint32Array(times.length), topic: new Uint32Array(times.length) };
  let end = 0;
  const runs = byPlace([...times.keys()], (row) => sources[row] ?? 0, (row) => forums[row] ?? 0).map(({ source, forum, items }): Run => {
    for (const row of items) {
      columns.time[end] = times[row] ?? 0;
      columns.author[end] = authors[row] ?? 0;
      columns.topic[end++] = topics[row] ?? 0;
    }
    return { source, forum, posts: items.length, author: end, topic: end };
  });
  writeBlock(db, 0, span, runs, columns);
}

function writeParent(db: Db, level: number, children: Block[], counts: IdCounts): void {
  const parts = children.flatMap((child) => {
    const ids = { author: idsOf(db, child, 'author'), topic: idsOf(db, child, 'topic') };
    return runsOf(child).map((run, index, runs) => ({ run, before: runs[index - 1], ids }));
  });
  const places = byPlace(parts, ({ run }) => run.source, ({ run }) => run.forum);
  const runs = places.map(({ source, forum, items }): Run => ({ source, forum, posts: items.reduce((posts, { run }) => posts + run.posts, 0), author: 0, topic: 0 }));
  const [author, topic] = ID_COLUMNS.map((name) => {
    const highest = highestId(db, name);
    let end = 0;
    const sums = places.map(({ items }, index) => {
      counts.reset(highest);
      for (const { run, before, ids } of items) counts[level === 1 ? 'addEach' : 'addPairs'](ids[name], before?.[name] ?? 0, run[name]);
      (runs[index] as Run)[name] = end += counts.size * 2;
      return counts.pairs();
    });
    const column = new Uint32Array(end);
    sums.forEach((pairs, index) => column.set(pairs, runs[index - 1]?.[name] ?? 0));
    return column;
  }) as [Uint32Array, Uint32Array];
  let summed;
  if (level >= SUMMED_FROM) {
    counts.reset(highestId(db, 'author'));
    counts.addPairs(author, 0, author.length);
    summed = counts.pairs();
  }
  writeBlock(db, level, { start: children[0]?.start ?? 0, end: children.at(-1)?.end ?? 0 }, runs, { author, topic, summed });
}

/** Gives parents to the blocks round that time that have none. */
function mergeRound(db: Db, time: number, level: number, { blocksPerParent }: Shape, counts: IdCounts): void {
  const bare = db.one<Span>(
    `SELECT coalesce((SELECT end FROM blocks WHERE level = @level AND start <= @time ORDER BY start DESC LIMIT 1), @start) AS start,
       coalesce((SELECT min(start) FROM blocks WHERE level = @level AND start > @time), @end) AS end`,
    { level, time, start: ALL_TIME.start, end: ALL_TIME.end },
  );
  let children: Block[] = [];
  // Each new post drops the last leaf, which would take a parent with it.
  for (const block of blocksIn(db, level - 1, bare).filter(({ end }) => end < ALL_TIME.end)) {
    children = children.at(-1)?.end === block.start ? [...children, block] : [block];
    if (children.length === blocksPerParent) writeParent(db, level, children.splice(0), counts);
  }
}

/** Makes some of the missing blocks from that time on, in one short transaction. Gives the time to go on from, unless none was missing. */
export function buildSome(db: Db, from: number, shape = SHAPE, counts = new IdCounts()): number | undefined {
  return db.transaction(() => {
    const gap = firstGap(db, from);
    if (!gap) return undefined;
    let { start } = gap;
    for (let made = 0; made < shape.leavesPerStep && start < gap.end; made++) {
      const end = leafEnd(db, { start, end: gap.end }, shape);
      writeLeaf(db, { start, end });
      start = end;
    }
    for (let level = 1; level <= TOP_LEVEL; level++) mergeRound(db, gap.start, level, shape, counts);
    return start;
  });
}
