import type { CheerioAPI } from 'cheerio/slim';
import { isTag, type AnyNode, type Element } from 'domhandler';
import { HEADING, lineOf } from './blocks.js';
import { elementsIn } from './picker.js';

const HEADINGS = 'h1, h2, h3, h4, h5, h6';
const SECTION = /^(section|article|li)$/;
const NOT_FOUND = /^((error|erreur|erro|fehler|http)\W*)?404$|^((error|http)\W*)?(404\W*)?((the )?(page|file|document|file or directory) )?not found\W*(404\W*)?$|^(404\W*)?(page (introuvable|non trouvée)|página n[ãa]?o encontrada|seite nicht gefunden)\W*$/i;

/** An item's title. Where the item is a whole card, that is the heading inside it. */
export function itemTitle(item: Element, excluded: Set<Element>): string {
  const heading = elementsIn([item]).find(({ name }) => HEADING.test(name)) ?? item;
  return lineOf(heading, excluded) || lineOf(heading);
}

/** The content's main heading, or a lesser one that opens it; else the page's heading or its title. */
export function pageTitle($: CheerioAPI, areas: AnyNode[], text: string, excluded: Set<Element>): string | undefined {
  const headings = $(areas).find(HEADINGS).addBack(HEADINGS).toArray().filter(isTag);
  const opening = headings.slice(0, 1).filter((heading) => text.startsWith(lineOf(heading)));
  const candidates = [...headings.filter(({ name }) => name === 'h1'), ...opening, ...$('h1').toArray(), ...$('title').toArray().slice(0, 1), ...headings];
  return candidates.map((element) => lineOf(element, excluded)).find(Boolean);
}

/** The fragment that leads to a heading: its own, one inside it, an empty anchor just before it, or that of the section that it opens. */
export function anchorOf(heading: Element): string | undefined {
  let before = heading.prev;
  while (before && !isTag(before)) before = before.prev;
  const { parent } = heading;
  const around = before ? (before.children.length ? undefined : before) : parent && isTag(parent) && SECTION.test(parent.name) ? parent : undefined;
  return [...elementsIn([heading]), around]
    .map((element) => element && (element.attribs.id ?? (element.name === 'a' ? element.attribs.name : undefined)))
    .find(Boolean);
}

/** Whether a page calls itself missing, as some do with a status of 200. */
export function saysNotFound(titles: Element[]): boolean {
  return titles.slice(0, 3).flatMap((element) => lineOf(element).split(/ [-–—|·:] /)).some((part) => NOT_FOUND.test(part));
}
