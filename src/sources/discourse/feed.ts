import type { Task } from '../../model/source.js';
import type { PostList } from './api.js';

const PAGE_SIZE = 50;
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
}

/** A forum that imported its history made its own first posts before the import: they are newer than their low ids suggest. */
const FIRST_POSTS: Task<FeedStep> = {
  key: 'feed:first',
  path: `posts.json?before=${PAGE_SIZE + 1}`,
  lane: 'backfill',
  step: { kind: 'feed', before: PAGE_SIZE + 1, downTo: PAGE_SIZE },
};

export function feedTask(step: FeedStep, time?: number): Task<FeedStep> {
  const isPoll = step.before === undefined;
  return {
    key: isPoll ? 'feed' : `feed:${step.downTo}`,
    path: isPoll ? 'posts.json' : `posts.json?before=${step.before}`,
    lane: isPoll || step.downTo > 0 ? 'fresh' : 'backfill',
    time,
    trunk: true,
    conditional: isPoll,
    step,
    atCutoff: step.downTo === 0 ? FIRST_POSTS : undefined,
  };
}

/** The next page of a walk, if there is one. */
export function nextPage({ step, time }: Task<FeedStep>, { ids, posts }: PostList): Task<FeedStep>[] {
  const sparse = step.sparse || ids.some((id) => id === step.before) || (step.afterShortPage && ids.length > 0);
  const below = ids.filter((id) => id < (step.before ?? Infinity));
  const before = below.length ? Math.min(...below) : sparse ? (step.before ?? 0) - PAGE_SIZE + 1 : 0;
  if (before <= step.downTo + 1) return [];
  // Ids and times disagree a little, so only a page that is old throughout may end the walk at `since`.
  const newest = posts.length ? Math.max(...posts.map((post) => post.time)) : time;
  return [feedTask({ kind: 'feed', before, downTo: step.downTo, afterShortPage: ids.length < PAGE_SIZE, sparse }, newest)];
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
