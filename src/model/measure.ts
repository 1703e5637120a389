import type { Attribute, Value } from './attribute.js';

export const STATISTICS = ['avg', 'sum', 'min', 'max'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** `words` is how many runs of characters between spaces a post's text has. */
export type Measure = { name: string } & ({ statistic: 'count'; of?: undefined } | { statistic: Statistic; of: Attribute | 'words' });

/** An integer that a number cannot hold is a bigint. Null where no post has a number to measure. */
export type Amount = number | bigint | null;

export interface Measured {
  posts: number;
  /** One for each measure. */
  amounts: Amount[];
}

export interface Group {
  /** One for each attribute: null for the posts that lack it, and undefined in a subtotal over all its values. */
  cells: (Value | null | undefined)[];
  /** Given where the group is within one topic, whose title may be that of another too. */
  topic?: { forum: string | null; url: string | null };
}

export interface Series extends Group {
  /** Only those that hold a post, oldest first. */
  windows: (Measured & { start: number })[];
}

/** Windows start at every multiple of `slideMs` since the epoch. `slideMs` is at most `sizeMs`. */
export interface WindowShape {
  sizeMs: number;
  slideMs: number;
}

export interface Grouped<Row> {
  /** In no order. */
  groups: Row[];
  /** The posts that are in some group. */
  posts: number;
  /** Those in none: a grouping by author or by tag leaves out the posts that have none. */
  leftOut: number;
}
