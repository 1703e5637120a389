import { firstGroup, isAction } from '../address.js';
import type { Draft } from './draft.js';
import { holds, inside, type Range, type Spot } from './outline.js';
import type { View } from './view.js';

/** What a page calls a post. */
export interface Marker {
  /** The engine's own id, which no other post of the board has. */
  id?: string;
  /** A number from an unknown engine, which may count from 1 in each topic. */
  number?: string;
  /** The page has shown it before, as it does an accepted answer. */
  isCopy: boolean;
  /** Its address, as a path with any fragment. */
  link: string;
}

const ID_ATTRIBUTE = /^data-(?:pid|content|(?:\w+-)?(?:post|node|comment|msg|message|answer)-?u?id)$/;
const ANY_ID = /^#?(?:[a-z_-]*(?:post|comment|msg|message|reply|answer|entry|beitrag)[a-z_-]*|[pmcr][-_]?)?(\d+)$/i;
/** Up to here, a run of numbers may be places on the page. */
const MOST_POSTS_A_PAGE = 100;

function labelsOf({ attributes, tag }: Spot, isOutermost: boolean): string[] {
  const { id, name, href } = attributes;
  const anchors = [id, tag === 'a' ? name : undefined].filter((label) => label && (!/^\d+$/.test(label) || isOutermost || label.length > 3));
  return [...Object.keys(attributes).filter((key) => ID_ATTRIBUTE.test(key)).map((key) => attributes[key]), isOutermost ? attributes['data-id'] : undefined, ...anchors, href && /#.*/.exec(href)?.[0].slice(1), href].filter((label) => label !== undefined);
}

/** The block's elements outside its text, then the wrappers and the anchor that belong to it alone. */
function placesOf({ outline }: View, { block, body }: Draft, others: Range[]): Spot[] {
  const first = block && outline.spots[block.start];
  if (!block || !first) return [];
  const all = outline.within(block);
  const text = all.find(({ node }) => node === body[0]);
  const own = all.filter((spot) => spot.tag && !(text && spot !== text && holds(text, spot) && body.length === 1 && text !== first));
  const wrappers: Spot[] = [];
  for (let above = first.parent; above && wrappers.length < 3 && inside(others, above).length === 1 && above.length < first.length * 2; above = above.parent) wrappers.push(above);
  const anchor = outline.spots[(wrappers.at(-1) ?? first).start - 1];
  return [first, ...wrappers, ...(anchor?.tag === 'a' && anchor.length === 0 && !anchor.attributes.href ? [anchor] : []), ...own];
}

function linkTo(view: View, { block, body }: Draft, places: Spot[], id: string | undefined): string {
  const mentions = (text: string | undefined): boolean => id !== undefined && (text?.split(/\D+/).includes(id.replace(/\D/g, '')) ?? false);
  const permalink = block && inside(view.links, block).find(({ spot, path, fragment }) => places.includes(spot) && spot.node !== body[0] && mentions(fragment) && !isAction(path));
  const anchor = places.flatMap(({ attributes }) => [attributes.id, attributes.name]).find(mentions);
  return permalink ? permalink.path + permalink.fragment : `${view.path}${anchor ? `#${anchor}` : ''}`;
}

/** Each draft's id and link. An id that two posts of the page share is no id. */
export function markersOf(view: View, drafts: Draft[]): Marker[] {
  const pattern = view.profile.post_id ? new RegExp(view.profile.post_id) : undefined;
  const blocks = drafts.flatMap(({ block }) => block ?? []);
  const places = drafts.map((draft) => placesOf(view, draft, blocks));
  const labels = drafts.map(({ id }, index) => [id ?? [], ...(places[index] ?? []).map((spot, at) => labelsOf(spot, at === 0))].flat());
  const idsBy = (by: RegExp | undefined): string[][] => labels.map((own) => own.flatMap((label) => (by && firstGroup(by, label)) ?? []));
  const marks = idsBy(pattern ?? ANY_ID).map(([id], index) => id && [id, drafts[index]?.author, drafts[index]?.date?.text].join());
  const find = (by: RegExp | undefined): (string | undefined)[] => {
    const all = idsBy(by);
    return all.map((own, index) => own.find((id) => all.findIndex((theirs) => theirs[0] === id) === index || !all.some((theirs) => theirs !== own && theirs.includes(id))));
  };
  const [ids, numbers] = [find(pattern), find(ANY_ID)];
  const counted = numbers.flatMap((number) => (number === undefined ? [] : Number(number)));
  const arePlaces = counted.every((number, index) => number <= MOST_POSTS_A_PAGE && number === (counted[0] ?? 0) + index) && (counted[0] ?? 0) <= 2;
  return drafts.map((draft, index) => ({
    id: ids[index],
    isCopy: marks[index] !== undefined && marks.indexOf(marks[index]) < index && ids[index] === undefined && numbers[index] === undefined,
    number: arePlaces ? undefined : numbers[index],
    link: linkTo(view, draft, places[index] ?? [], ids[index] ?? (arePlaces ? undefined : numbers[index])),
  }));
}
