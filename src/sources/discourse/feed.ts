import type { Task } from '../../model/source.js';
import type { PostList } from './api.js';

const PAGE_SIZE = 50;
/** How many of the latest ids a recheck walks through again. */
const RECHECKED_IDS = 500;
/** Wider gaps between ids come from imports, not from deletions. */
const WIDEST_RANGE = 5000;

/** A walk down `/posts.json`, which lists the whole forum's posts by falling id. */
export interface FeedStep {
  kind: 'feed';
  /** Left out for the newest page. */
  before?: number;
  /** The walk ends at this id, which an earlier one covered. 0 walks through all history. */
  downTo: number;
  /** The page above this one was not full. */
  afterShortPage?: boolean;
  /** Older Discourse versions filter a page after cutting it, so there an empty page is not the end. */
  sparse?: boolean;
  /** It starts at a post that the page above listed, so it cannot be empty. */
  overlaps?: boolean;
  recheck?: boolean;
}

/** A forum that imported its history made its own first posts before the import: they are newer than their low ids suggest. */
const FIRST_POSTS: Task<FeedStep> = {
  key: 'feed:first',
  path: `posts.json?before=${PAGE_SIZE + 1}`,
  lane: 'backfill',
  step: { kind: 'feed', before: PAGE_SIZE + 1, downTo: PAGE_SIZE, afterShortPage: true },
};

export function feedTask(step: FeedStep, time?: number): Task<FeedStep> {
  const isPoll = step.before === undefined;
  const path = isPoll ? 'posts.json' : `posts.json?before=${step.before}`;
  if (step.recheck) return { key: 'feed:recheck', path, lane: 'recheck', time, step };
  return {
    key: isPoll ? 'feed' : `feed:${step.downTo}`,
    path,
    lane: isPoll || step.downTo > 0 ? 'fresh' : 'backfill',
    time,
    trunk: true,
    conditional: isPoll,
    step,
    atCutoff: step.downTo === 0 ? FIRST_POSTS : undefined,
  };
}

function walkOn(step: FeedStep, before: number, time?: number): Task<FeedStep>[] {
  return before > step.downTo + 1 ? [feedTask({ ...step, before, overlaps: false }, time)] : [];
}

/** The next page of a walk, if there is one. Throws where a page is empty that cannot be. */
export function nextPage({ step, time }: Task<FeedStep>, { ids, posts }: PostList): Task<FeedStep>[] {
  const { before, downTo, afterShortPage } = step;
  if (ids.length === 0 && !step.sparse && !afterShortPage) {
    if (before === undefined) throw new Error('it lists no posts. The forum may be empty or private');
    if (step.overlaps) throw new Error('it lists no posts, though the page above it did');
    // Either the forum ends exactly here or the site has slipped. A page that must hold a post tells which.
    return [feedTask({ ...step, before: before + 1, overlaps: true }, time)];
  }
  const sparse = step.sparse || ids.some((id) => id === before) || (afterShortPage && (ids.length > 0 || downTo > 0));
  const below = ids.filter((id) => id < (before ?? Infinity));
  // Ids and times disagree a little, so only a page that is old throughout may end the walk at `since`.
  const newest = posts.length ? Math.max(...posts.map((post) => post.time)) : time;
  const next = below.length ? Math.min(...below) : sparse ? (before ?? 0) - PAGE_SIZE + 1 : 0;
  return walkOn({ ...step, afterShortPage: ids.length < PAGE_SIZE, sparse }, next, newest);
}

/** Past a page that keeps failing. That page holds at least the ids that this passes over. */
export function skipPage({ step, time }: Task<FeedStep>): Task<FeedStep>[] | undefined {
  return step.before === undefined ? undefined : walkOn(step, step.before - PAGE_SIZE + 1, time);
}

/** Below the newest page again, for posts that became public after they were written. */
export function recheckFeed(head: number): Task<FeedStep>[] {
  return walkOn({ kind: 'feed', downTo: Math.max(head - RECHECKED_IDS, 0), afterShortPage: true, recheck: true }, head - PAGE_SIZE + 1);
}

/** The page that starts at the first entry that could not be read. */
export function retryUnread({ ids, posts, deletedPosts }: PostList): Task<FeedStep> | undefined {
  const unread = ids.find((id) => !deletedPosts.includes(String(id)) && !posts.some((post) => post.id === String(id)));
  return unread === undefined ? undefined : feedTask({ kind: 'feed', before: unread + 1, downTo: unread });
}

/** The ids that a page passes over. Those of them that are stored have been taken down. */
export function skippedIds({ ids }: PostList, before?: number): string[] {
  const [highest] = ids;
  const lowest = ids.at(-1);
  const falling = ids.every((id, index) => id < (ids[index - 1] ?? Infinity));
  if (highest === undefined || lowest === undefined || !falling) return [];
  const top = before ?? highest;
  if (top - lowest > WIDEST_RANGE) return [];
  return Array.from({ length: top - lowest }, (_, offset) => lowest + offset).filter((id) => !ids.includes(id)).map(String);
}
