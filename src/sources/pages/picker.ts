import type { CheerioAPI } from 'cheerio/slim';
import { compile } from 'css-select';
import { isTag, type AnyNode, type Element } from 'domhandler';

/** Such a selector may depend on where the search starts, or on a match's place among the others. */
const RELATIVE = /:|(^|,)\s*[>+~]/;

/** There are only as many as the config has selectors. */
const tests = new Map<string, (element: Element) => boolean>();

/** The elements among these nodes and inside them, in the page's order. */
export function elementsIn(nodes: AnyNode[]): Element[] {
  const all: Element[] = [];
  const stack = nodes.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!isTag(node)) continue;
    all.push(node);
    for (let at = node.children.length - 1; at >= 0; at--) stack.push(node.children[at] as AnyNode);
  }
  return all;
}

/** Finds the elements of a page by selector. cheerio would compile the selector and walk the page again each time. */
export function pickerOf($: CheerioAPI): (selector?: string) => Element[] {
  const all = elementsIn($.root().toArray().flatMap(({ children }) => children));
  return (selector) => {
    if (!selector) return [];
    if (RELATIVE.test(selector)) return $.root().find(selector).toArray();
    const test = tests.get(selector) ?? compile<AnyNode, Element>(selector, { cacheResults: false });
    tests.set(selector, test);
    return all.filter(test);
  };
}
