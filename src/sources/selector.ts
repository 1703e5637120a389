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
