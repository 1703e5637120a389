import type { AnyNode } from 'domhandler';
import type { Printed } from '../../dates/printed.js';
import type { Author } from './authors.js';
import type { Body } from './bodies.js';
import type { Outline, Range } from './outline.js';
import type { Stamp } from './stamps.js';

/** A post as one of the readers finds it, before its date is a time. */
export interface Draft {
  /** Where it is on the page. Left out for a post from embedded data. */
  block?: Range;
  id?: string;
  author?: string;
  date?: { printed: Printed; text: string };
  body: AnyNode[];
  /** Parts of `body` that are not the post's text. */
  without?: AnyNode[];
}

/** How a page's posts were found. */
export type Method = 'profile' | 'embedded data' | 'microdata' | 'JSON-LD' | 'repeated structure';

/** A block, with what is taken for its parts. */
export interface Found {
  block: Range;
  stamp?: Stamp;
  author?: Author;
  body: Body;
}

/** What the readers of markup go by. */
export interface Scene {
  outline: Outline;
  stamps: Stamp[];
  /** Whether an address is that of the page's own topic. */
  isOwnLink: (href: string) => boolean;
  isFirstPage: boolean;
}
