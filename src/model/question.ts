import type { Attribute, FieldNames, Place } from './attribute.js';
import type { Filter, NameKind, PostRecord, Totals } from './filter.js';
import type { Analysed, GroupTopics, LoopTitle, Moods, PostText, Rejections, TopicGroups } from './findings.js';
import type { Group, Grouped, Measure, Measured, Series, WindowShape } from './measure.js';
import type { HealthQuestions } from './health.js';
import type { SearchQuestions } from './search.js';
import type { Custody } from './custody.js';
import type { Subscriptions } from './subscription.js';
import type { Span } from './period.js';
import type { Thresholds } from './sentiment.js';
import type { DiskUse, SourceStatus } from './status.js';
import { oneLine } from './text.js';

export * from './filter.js';

/** A tag as the index spells it. Accents stay, since they tell words apart. */
export function tagName(text: string): string {
  return oneLine(text).replace(/\s+/g, ' ').toLowerCase().normalize();
}

/** A topic, or a post that is in none. */
export interface Tagged {
  title: string;
  source: string;
  url: string | null;
}

export interface TagIndex {
  /** Most frequent first, ties by name. Topics are in order of title. */
  entries: { tag: string; topics: Tagged[] }[];
  /** How many tags there are before the limit, and how many topics carry any of them. */
  tags: number;
  tagged: number;
}

export interface CountRow {
  name: string;
  source: string;
  posts: number;
  url: string | null;
}

export interface ForumSeries {
  /** Null for the posts that are in no forum. */
  name: string | null;
  source: string;
  /** One count for each span that was asked for. */
  counts: number[];
}

export interface UndeliveredDigest {
  to: string;
  dueAt: number;
  error: string;
}

export type GroupKind = 'loop' | 'subject';

export interface MoodQuestion {
  filter: Filter;
  spans: Span[];
  thresholds: Thresholds;
  /** How many of the most negative topics are wanted, and of the most positive. */
  topics: number;
}

export interface GroupQuestion {
  filter: Filter;
  /** The sources to read, by their exact names. Their groups are merged unless `by` has the source. */
  sources: string[];
  by: Attribute[];
  /** The place in `by` of a topic that is to be told from others of its title. Anything else is grouped by its value. */
  topicAt?: number;
  measures: Measure[];
  /** With every subtotal too. A post counts once in each, however many tags it has. */
  totals?: boolean;
  /** With more rows than this, there is no answer. */
  most: number;
}

/** The questions that commands ask. Asynchronous, so that a thread or another engine can sit behind it. */
export interface Warehouse extends HealthQuestions, SearchQuestions, Custody, Subscriptions {
  sources(): Promise<SourceStatus[]>;
  names(kind: NameKind, source?: string): Promise<string[]>;
  /** Whether any source, or the given one, has something of that name. */
  knows(kind: NameKind, name: string, source?: string): Promise<boolean>;
  /** Posts per author or topic, most first, ties by name. Those named in `except` are left out of the rows. `totals` has those that the same pass gives. */
  count(question: { by: 'author' | 'topic'; filter: Filter; limit: number; except?: string[] }): Promise<{ rows: CountRow[]; totals: Partial<Totals> }>;
  /** Where an author with so many posts ranks among those of `count`. Authors with as many share a rank. */
  standing(question: { filter: Filter; posts: number; except: string[] }): Promise<{ rank: number; of: number }>;
  /** What is `known` for this filter is not counted again. */
  totals(filter: Filter, known?: Partial<Totals>): Promise<Totals>;
  /** Tags of posts and of topics, each with its topics. With `filter.tag`, only that tag. */
  tagIndex(filter: Filter, limit: number): Promise<TagIndex>;
  /** From the first matching post to the last. This and the next two see only dated posts. */
  extent(filter: Filter): Promise<Span | undefined>;
  /** Posts per forum in each of `spans`, busiest forum first. */
  series(filter: Filter, spans: Span[]): Promise<ForumSeries[]>;
  /** Newest first. */
  posts(filter: Filter, limit: number, thresholds: Thresholds): Promise<PostRecord[]>;
  /** The loops or subjects with `atLeast` so many matching topics. This and the next two match topics by their start, deleted ones included. */
  groups(question: { by: GroupKind; filter: Filter; atLeast: number }): Promise<TopicGroups>;
  /** These groups in the same order, each with its matching topics, oldest first. */
  groupTopics(question: { by: GroupKind; ids: number[]; filter: Filter }): Promise<GroupTopics[]>;
  /** The names of named loops, then the titles that hold any of these folded fragments, out of `total` topics. */
  loopTitles(keys: string[], filter: Filter): Promise<{ titles: LoopTitle[]; total: number }>;
  /** The openings of `total` dated posts, oldest first, or of an even sample of about `most`. */
  texts(filter: Filter, most: number): Promise<{ posts: PostText[]; total: number }>;
  moods(question: MoodQuestion): Promise<Moods>;
  /** How many posts or topics that bear on a filter still wait for analysis. */
  backlog(of: Analysed, filter: Filter): Promise<number>;
  /** The fields of some of a source's posts. With `sought`, every post is searched for a field of that name too. */
  fieldNames(source: string, sought?: string): Promise<FieldNames>;
  /** The values that a source has stored there and that equal one of `keys`, but for case, accents, spaces and underscores. */
  spellings(source: string, place: Place, keys: string[]): Promise<string[]>;
  breakdown(question: GroupQuestion): Promise<Grouped<Group & Measured> | undefined>;
  windows(question: GroupQuestion, shape: WindowShape): Promise<Grouped<Series> | undefined>;
  /** What could not be read, by when it was set aside. Most first. */
  rejections(span: Span, samples: number, source?: string): Promise<Rejections[]>;
  undelivered(): Promise<UndeliveredDigest[]>;
  disk(): Promise<DiskUse>;
}
