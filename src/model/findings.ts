/** A topic as the reports on loops and subjects show it. One with no time of its own has that of its first stored post. */
export interface StartedTopic {
  title: string;
  author: string | null;
  forum: string | null;
  time: number | null;
  /** Of any date. */
  posts: number;
  url: string | null;
  deletedAt: number | null;
}

export interface GroupTopics {
  id: number;
  name: string;
  /** It has two topics or more, whatever the filter. */
  isShared: boolean;
  topics: StartedTopic[];
}

/** A loop or a subject, counted over the topics that a filter matches. */
export interface TopicGroup {
  id: number;
  name: string;
  source: string;
  topics: number;
  /** The members who started them. */
  authors: number;
  first: number;
  last: number;
  /** When its very first topic began, whatever the filter. */
  since: number;
}

export interface TopicGroups {
  /** Most topics first, ties by name. A topic that shares its group with no other, of any date, is in none. */
  groups: TopicGroup[];
  /** How many topics match, and how many of those are in a group, however few of its topics match. */
  topics: number;
  grouped: number;
}

/** One wording of a loop, or of a topic that stands alone. */
export interface LoopTitle {
  title: string;
  loop: number;
  source: string;
  /** It is the name that the config gives the loop. */
  named: boolean;
}

export interface PostText {
  time: number;
  author: number | null;
  topic: number | null;
  /** Only for the post that opens its topic. */
  title: string | null;
  text: string | null;
  /** Where `text` holds code. */
  code: [start: number, end: number][];
  url: string | null;
}

/** Counts of scored posts. */
export interface Mood {
  posts: number;
  positive: number;
  negative: number;
  /** The sum of their `prob_pos`. */
  total: number;
}

export interface TopicMood extends Mood {
  title: string;
  source: string;
  url: string | null;
}

export interface Moods {
  /** One for each span that was asked for. */
  series: Mood[];
  /** The topics that lean furthest each way. One with a single scored post is there only if none has more. */
  negative: TopicMood[];
  positive: TopicMood[];
  /** Posts with text and no score, most first. */
  unscored: { lang: string | null; posts: number }[];
}

/** What analysis adds: a score to each post, a language to those that have none, and a loop and a subject to each topic. */
export type Analysed = 'scores' | 'languages' | 'groups';

/** The rows or lines of one source that were set aside for one reason. */
export interface Rejections {
  source: string;
  reason: string;
  count: number;
  last: number;
  /** The latest of those whose text has not expired. */
  samples: { time: number; line: number | null; detail: string | null; raw: string }[];
}
