import type { Lane, Task } from '../../model/source.js';
import { topicPath, type Address } from './address.js';
import type { ForumPage, Row } from './page.js';

const LONG_TOPIC_POSTS = 1000;
const RECHECKED_LAST_PAGES = 4;
/** How often the last page is chased, in a topic that grows or shrinks while it is being read. */
const MAX_HOPS = 3;

/** How far a topic has been read. */
export interface Memo {
  address: Address;
  /** The list row that was last acted on. */
  seen: string;
  /** The highest post id from which everything below is read or queued. */
  lastPost: number;
  /** Page 1 has been read. */
  opened: boolean;
}

/**
 * A topic is read from its last page (`last`) down (`below`) to the posts already known. Deletions shift posts towards
 * page 1, so walking that way misses none. Where `since` ends the walk, page 1 (`first`) is read all the same, since it dates the topic.
 */
export interface TopicStep {
  kind: 'last' | 'below' | 'first' | 'recheck';
  address: Address;
  page: number;
  long?: boolean;
  /** `below`: the post id at which the walk ends; 0 for a topic's whole history. */
  downTo?: number;
  hops?: number;
}

export type TopicTask = Task<TopicStep>;

export function topicTask(step: TopicStep, time?: number): TopicTask {
  const { kind, address, page, downTo } = step;
  const lane: Lane = kind === 'recheck' ? 'recheck' : step.long ? 'long' : kind === 'below' && !downTo ? 'backfill' : 'fresh';
  const walk = kind === 'below' ? `:${downTo}` : kind === 'recheck' ? `:${page}` : '';
  return { key: `${address.topic}:${kind}${walk}`, path: topicPath(address, page), lane, time, step };
}

/** The pages to read for a list row, none if it has not changed, and the memo that says so. */
export function followRow({ address, replies, lastPage, topic }: Row, known: Memo | undefined): { memo: Memo; tasks: TopicTask[] } {
  const memo = { lastPost: 0, opened: false, ...known, address, seen: `${replies}@${topic.activeAt}` };
  if (memo.seen === known?.seen) return { memo, tasks: [] };
  return { memo, tasks: [topicTask({ kind: 'last', address, page: lastPage, long: replies + 1 >= LONG_TOPIC_POSTS }, topic.activeAt)] };
}

/** The page under `step`'s. */
export function pageBelow(step: TopicStep, memo: Memo | undefined, time: number | undefined): TopicTask[] {
  if (step.page <= 1 || step.kind === 'recheck') return [];
  const below = topicTask({ ...step, kind: 'below', page: step.page - 1, downTo: step.downTo ?? memo?.lastPost ?? 0 }, time);
  return [{ ...below, atCutoff: memo?.opened ? undefined : topicTask({ ...step, kind: 'first', page: 1 }) }];
}

function recheckLastPages(step: TopicStep, { pageCount }: ForumPage): TopicTask[] {
  const pages = Array.from({ length: step.page === 1 ? RECHECKED_LAST_PAGES : 0 }, (_, back) => pageCount - back);
  return pages.filter((page) => page > 1).map((page) => topicTask({ ...step, page }));
}

/** What follows from reading one page of a topic. The site may have served another page than the one asked for. */
export function followPage({ step, time }: TopicTask, served: ForumPage, known: Memo | undefined): { memo?: Memo; tasks: TopicTask[]; problem?: string } {
  const memo = known && { ...known, opened: known.opened || served.page === 1 };
  if (step.kind === 'recheck') return { memo, tasks: recheckLastPages(step, served) };
  if (step.kind === 'first') return { memo, tasks: [] };

  const hops = step.hops ?? 0;
  const asAsked = served.page === step.page && served.posts.length > 0;
  const isLastPage = served.page === served.pageCount && served.posts.length > 0;
  const goTo = (page: number, hopsSoFar: number): TopicTask[] => [topicTask({ ...step, page, hops: hopsSoFar }, time)];
  if (!asAsked && !isLastPage) {
    if (hops >= MAX_HOPS) return { memo, tasks: [], problem: `page ${served.page} was served in place of page ${step.page}` };
    // The pager can count one page too many, and a page past the end leads to page 1.
    return { memo, tasks: goTo(Math.max(Math.min(served.pageCount, step.page - 1), 1), served.pageCount < step.page ? hops + 1 : MAX_HOPS) };
  }
  if (step.kind === 'last' && !isLastPage && hops < MAX_HOPS) return { memo, tasks: goTo(served.pageCount, hops + 1) };

  const ids = served.posts.map((post) => Number(post.id));
  const downTo = step.downTo ?? memo?.lastPost ?? 0;
  const reachedKnown = Math.min(...ids) <= downTo;
  return {
    memo: memo && step.kind === 'last' ? { ...memo, lastPost: Math.max(memo.lastPost, ...ids) } : memo,
    tasks: reachedKnown ? [] : pageBelow({ ...step, page: served.page, downTo, hops: 0 }, memo, served.posts[0]?.time),
  };
}
