import type { AnyNode } from 'domhandler';
import type { Printed } from '../../dates/printed.js';
import type { Range } from './outline.js';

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
