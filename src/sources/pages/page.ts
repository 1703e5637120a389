import { isTag, type AnyNode, type Element } from 'domhandler';
import type { PageRules } from '../../model/source.js';
import { shorten } from '../../model/text.js';
import { loadHtml } from '../load-html.js';
import type { Page } from '../site.js';
import { blocksOf, type Block } from './blocks.js';
import { linksOf, pageKey, withoutPageNumber, type Link } from './links.js';
import { pickerOf } from './picker.js';
import { anchorOf, itemTitle, pageTitle, saysNotFound } from './titles.js';

const LONGEST = { title: 255, slug: 100 };
/** A block with no tag and more than this of its text in followed links is a list, not a document. */
const LIST_SHARE = 2 / 3;

export interface Document {
  id: string;
  title: string;
  text: string;
  url: string;
  tags: string[];
}

export interface Reading {
  documents: Document[];
  /** The keys of the pages that `follow` picks. */
  links: string[];
  /** It links to entries, so it may be an index and needs no documents. */
  lists?: boolean;
  /** Why it has no documents. */
  lacks?: 'html' | 'page' | 'follow' | 'within' | 'item';
  title: () => string;
  /** Whether a document's title is still somewhere in the page. */
  shows: (id: string) => boolean;
}

const slug = (text: string): string => text.toLowerCase().replace(/[\s~]+/g, '-');

/** Ids come from titles, which outlast positions and numbered anchors when a page gains a block. */
function identify(key: string): (title: string) => string {
  const seen = new Map<string, number>();
  return (title) => {
    const name = slug(title).slice(0, LONGEST.slug).toWellFormed();
    const copy = (seen.get(name) ?? 0) + 1;
    seen.set(name, copy);
    return `${key}#${name}${copy > 1 ? `~${copy}` : ''}`;
  };
}

function outermost(elements: Set<AnyNode>): AnyNode[] {
  return [...elements].filter(({ parent }) => {
    while (parent && !elements.has(parent)) parent = parent.parent;
    return !parent;
  });
}

/** A link counts with its row, so that a list is one even where each entry has a description. */
function rowOf({ element }: Link): Element {
  const parents = [element.parent, element.parent?.parent];
  return parents.find((parent): parent is Element => !!parent && isTag(parent) && (parent.name === 'li' || parent.name === 'tr')) ?? element;
}

/** Reads a page by the rules alone, so that a saved copy gives what the crawl gave. */
export function pageReader(rules: PageRules): (page: Page) => Reading {
  const starts = new Set(rules.urls.map(pageKey));
  const indexes = new Set([...starts].map(withoutPageNumber));

  return (page) => {
    const key = pageKey(page.url);
    const $ = loadHtml(page.text);
    const find = pickerOf($);
    const pick = (selector?: string): Set<Element> => new Set(find(selector));
    const areas = rules.within ? outermost(pick(rules.within)) : $.root().contents().toArray();
    const links = linksOf($, page.url, find(rules.follow));
    const excluded = pick(rules.itemExclude);
    const [top, ...items] = blocksOf(areas, { items: pick(rules.item), tags: pick(rules.tags), listed: new Set(links.map(rowOf)) }) as [Block, ...Block[]];
    const blocks = rules.item ? items : areas.length ? [top] : [];
    const isTagged = blocks.some(({ tags }) => tags.length > 0);

    const title = (): string => shorten(pageTitle($, areas, top.text, excluded) ?? key, LONGEST.title);
    const shows = (id: string): boolean => id === key || slug($.root().text()).includes(id.slice(key.length + 1).replace(/~\d+$/, ''));
    const lists = links.some((link) => !link.turnsPage);
    const reading = { documents: [], lists, links: [...new Set(links.map((link) => link.key))], title, shows };
    if (/^%PDF|\0/.test(page.text.slice(0, 1000))) return { ...reading, links: [], lacks: 'html' };
    if (!isTagged && saysNotFound(find('title, h1'))) return { ...reading, links: [], lacks: 'page' };
    if (rules.follow && starts.has(key) && links.length === 0 && !(rules.item && isTagged)) return { ...reading, lacks: 'follow' };
    if (lists && indexes.has(withoutPageNumber(key))) return reading;
    if (blocks.length === 0) return { ...reading, lacks: areas.length ? 'item' : 'within' };

    const idOf = identify(key);
    const documents = blocks
      .filter(({ tags, listShare }) => tags.length > 0 || listShare <= LIST_SHARE)
      .map(({ heading, text, tags }) => {
        const name = shorten((heading && itemTitle(heading, excluded)) || title(), LONGEST.title);
        const url = new URL(page.url);
        url.hash = (heading && anchorOf(heading)) ?? '';
        return { id: heading ? idOf(name) : key, title: name, text, url: url.href, tags };
      });
    return { ...reading, documents };
  };
}
