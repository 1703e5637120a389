import type { Span } from './period.js';
import type { Filter } from './filter.js';

/** The posts of a filter that were collected, not imported, and whose row ids are in this range. */
export interface NewsQuestion {
  filter: Filter;
  afterId: number;
  lastId: number;
}

export interface NewPost {
  id: number;
  time: number;
  text: string | null;
  /** These two are given only for the post that starts a topic. */
  title: string | null;
  /** When the first topic of its loop began. */
  loopSince: number | null;
  /** It starts a topic that has not been put in its loop yet. */
  ungrouped: boolean;
}

export interface ShownPost {
  author: string | null;
  title: string | null;
  text: string | null;
  url: string | null;
  time: number;
  /** The topics of its loop that began before its own. */
  earlierTopics: number;
  loopSince: number | null;
}

/** What alerts ask. */
export interface NewsQuestions {
  /** The row id up to which posts are scored. */
  lastScoredId(): Promise<number>;
  /** When a source was first crawled or streamed. */
  firstCollected(source: string): Promise<number | undefined>;
  /** In the order in which they were stored. */
  newPosts(question: NewsQuestion, reads: { text: boolean; loops: boolean }): Promise<NewPost[]>;
  countNew(question: NewsQuestion): Promise<number>;
  /** Each member's mean `prob_pos`, over the latest `most` scored posts. With ids, only over those of that range that were not imported. */
  memberMoods(question: NewsQuestion | { filter: Filter }, most: number): Promise<number[]>;
  /** Row ids, the most negative first. */
  gloomiest(filter: Filter, limit: number): Promise<number[]>;
  /** Those of these posts that have not been deleted or erased, in the same order. */
  shownPosts(ids: number[]): Promise<ShownPost[]>;
  /** The starts of the hours in which a source has a post, in order. */
  activeHours(source: string, span: Span): Promise<number[]>;
}
