import type { Attribute } from './attribute.js';
import type { Filter, PostRecord } from './filter.js';
import type { StartedTopic } from './findings.js';
import type { Span } from './period.js';
import type { Thresholds } from './sentiment.js';

/** A topic whose opening post is stored. */
export interface Wait {
  id: number;
  time: number;
  /** Until someone else first replied. Null where nobody has. */
  waitMs: number | null;
}

export interface TopicCard extends StartedTopic {
  id: number;
  source: string;
  /** The source's own id. */
  key: string;
  /** Of its opening post, where that was seen. */
  time: number | null;
}

/** How well a topic fits what was typed: by its id or address, by its whole title, or by some of its words. */
export type FoundTopic = TopicCard & { fit: 'id' | 'title' | 'words' };

export const CHANGE_KINDS = ['renamed', 'edited', 'topic_deleted', 'post_deleted'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  source: string;
  time: number;
  kind: ChangeKind;
  topic: string | null;
  /** Who wrote the post or began the topic, which is not always who changed it. */
  author: string | null;
  /** Null where the text has expired, or its post has been deleted. */
  before: string | null;
  after: string | null;
  url: string | null;
}

/** The members whose first matching post is in one span. */
export interface Cohort {
  /** The place of that span among those asked for. */
  at: number;
  /** How many of them posted in it, and in each span after it. */
  members: number[];
}

/** The questions behind the reports on a community's health. Deleted posts never count. */
export interface HealthQuestions {
  /** Posts in each of the week's 168 local hours, from Monday at midnight. */
  hoursOfWeek(filter: Filter, zone: string): Promise<number[]>;
  /** How many topics began in the filter's span and are still up. */
  newTopics(filter: Filter): Promise<number>;
  /** How many members wrote their first matching post in the filter's span. */
  newMembers(filter: Filter): Promise<number>;
  /** `spans` follow one another, and replace the filter's. Those of the first `count` that have newcomers are given. */
  cohorts(filter: Filter, spans: Span[], count: number): Promise<Cohort[]>;
  /** The topics that began in the span and are still up, newest first, and how many more have no stored opening post. `ignored` members neither ask nor answer. */
  waits(filter: Filter, ignored: string[]): Promise<{ topics: Wait[]; unseen: number }>;
  /** In the same order. */
  topicCards(ids: number[]): Promise<TopicCard[]>;
  /** The best fits of any date first, and among those the busiest. */
  findTopics(text: string, filter: Filter, limit: number): Promise<FoundTopic[]>;
  /** One topic's matching posts, oldest first. */
  topicPosts(id: number, filter: Filter): Promise<{ time: number; author: string | null; url: string | null }[]>;
  /** The newest changes of the filter's span, whenever their posts were written, and the time and kind of them all. */
  changes(question: { filter: Filter; kinds: readonly ChangeKind[]; limit: number }): Promise<{ newest: Change[]; all: Pick<Change, 'time' | 'kind'>[] }>;
  /** Newest first, each with its value for every one of `attributes`. */
  postsWith(question: { filter: Filter; attributes: Attribute[]; limit: number; thresholds: Thresholds }): Promise<{ record: PostRecord; values: unknown[] }[]>;
}
