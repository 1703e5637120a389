import type { Condition } from './attribute.js';
import type { Span } from './period.js';

export const NAME_KINDS = ['source', 'forum', 'user', 'lang', 'tag'] as const;
export type NameKind = (typeof NAME_KINDS)[number];

/** The options that narrow a report within its sources. */
export type Narrowing = Exclude<NameKind, 'source'> | 'where' | 'in';

/** Which posts a question is about. Names match without case or accents. Deleted posts never match. */
export type Filter = Partial<Record<NameKind, string>> & {
  span: Span;
  /** Documents with no date match too, besides the posts of `span`. */
  undated?: boolean;
  /** All of them must hold. */
  conditions?: Condition[];
};

export interface Totals {
  posts: number;
  authors: number;
  topics: number;
}

/** A stored post, under the column names of exports. */
export interface PostRecord {
  source: string;
  id: string;
  time: string | null;
  author: string | null;
  topic_id: string | null;
  topic: string | null;
  forum: string | null;
  text: string | null;
  url: string | null;
  lang: string | null;
  tags: string[];
  fields: Record<string, unknown>;
  prob_pos: number | null;
  sentiment: string | null;
  edited_at: string | null;
  deleted_at: string | null;
}

export const POST_COLUMNS = [
  'source', 'id', 'time', 'author', 'topic_id', 'topic', 'forum', 'text', 'url', 'lang', 'tags', 'fields',
  'prob_pos', 'sentiment', 'edited_at', 'deleted_at',
] as const satisfies readonly (keyof PostRecord)[];
