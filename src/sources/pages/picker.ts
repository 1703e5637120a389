import type { CheerioAPI } from 'cheerio/slim';
import { isTag, type AnyNode, type Element } from 'domhandler';

/** Such a selector may depend on where the search starts, or on a match's place among the others. */
const RELATIVE = /:|(^|,)\s*[>+~]/;
/** The tag and the first class of the last step of a single selector. */
const LAST_STEP = /^(?:[^,[\]\\]*[\s>+~])?([a-z][a-z\d]*)?(?:\.([\w-]+))?(?:[.#][\w-]+|\[[^[\]\\]*\])*$/;

/** Finds the elements of a page by selector. Walking the page costs more than testing its elements, so that is done once. */
export function pickerOf($: CheerioAPI): (selector?: string) => Element[] {
  const all: Element[] = [];
  const stack: AnyNode[] = $.root().contents().toArray().reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!isTag(node)) continue;
    all.push(node);
    for (let at = node.children.length - 1; at >= 0; at--) stack.push(node.children[at] as AnyNode);
  }
  return (selector) => {
    if (!selector) return [];
    if (RELATIVE.test(selector)) return $.root().find(selector).toArray();
    const [, tag, className] = LAST_STEP.exec(selector) ?? [];
    return $(all.filter(({ name, attribs }) => (!tag || name === tag) && (!className || attribs.class?.includes(className)))).filter(selector).toArray();
  };
}
