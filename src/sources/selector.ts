import { load } from 'cheerio/slim';
import { messageOf } from '../model/errors.js';

/** Why a text is not a CSS selector, if it is not. */
export function selectorProblem(selector: string): string | undefined {
  try {
    load('<p></p>').root().find(selector);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Why a text is not a regular expression that captures an id, if it is not. */
export function patternProblem(pattern: string): string | undefined {
  try {
    // With an empty alternative it matches anything, and the match tells how many groups it has.
    return (new RegExp(`${pattern}|`).exec('')?.length ?? 0) > 1 ? undefined : 'has no group. Put round brackets round the id, as in t=(\\d+)';
  } catch (error) {
    return `is not a regular expression: ${messageOf(error)}`;
  }
}
