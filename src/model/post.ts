/** A post in the widest sense: a page's document has no time or author, and a file's row may have no topic. Ids are the source's own, as text. Times are epoch milliseconds. */
export interface Entry {
  id: string;
  time?: number;
  /** Where the time is rough, as in "3 days ago": a stored time inside this span is the better one, and stays. */
  between?: [from: number, until: number];
  author?: string;
  topicId?: string;
  /** For an entry that is in no topic. Any other is in its topic's forum. */
  forumId?: string;
  /** The author's own words: no quotes of others, no signature. */
  text?: string;
  /** The whole body, quotes included. It is not stored: the archived page holds it. */
  html?: string;
  /** The parts of `text` that the site marks as code, in order. */
  code?: Span[];
  url?: string;
  lang?: string;
  tags?: string[];
  fields?: Record<string, unknown>;
  editedAt?: number;
  /** The first post of its topic, which gives the topic its time and author. */
  opening?: boolean;
}

/** A stretch of a text, in UTF-16 units. */
export type Span = [start: number, end: number];

/** A forum's post. */
export type Post = Entry & Required<Pick<Entry, 'time' | 'author' | 'topicId' | 'text'>>;

/** Stored posts are asked for by any of these. */
export type Likeness = Record<'authors' | 'urls' | 'ids', string[]>;

export interface StoredPost {
  id: string;
  time: number | null;
  author: string | null;
  text: string | null;
  url: string | null;
}

/** What one page says of a topic. What it leaves out stays as stored. */
export interface Topic {
  id: string;
  title?: string;
  forumId?: string;
  url?: string;
  /** Who a list credits. The opening post overrules it. */
  author?: string;
  tags?: string[];
  pinned?: boolean;
  /** Its latest activity, where a list gives that. */
  activeAt?: number;
  /** The source's own note of how far it has read this topic. */
  memo?: unknown;
}

export interface Forum {
  id: string;
  name: string;
}

/** Everything that one page adds to the warehouse. */
export interface Batch {
  forums?: Forum[];
  topics?: Topic[];
  posts?: Entry[];
  /** Posts that the site has taken down: kept, but no longer counted. Unknown ids are ignored. */
  deletedPosts?: string[];
  /** Topics that the site has taken down. This is a mark only: their posts count unless listed above. */
  deletedTopics?: string[];
}
