import { load, type CheerioAPI } from 'cheerio/slim';
import { isTag, isText, type AnyNode, type Element } from 'domhandler';
import { parse } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';

/** A stretch of a page, by the numbers of its spots. A post need not be one element: it can be two rows of a table. */
export interface Range {
  start: number;
  end: number;
}

/** An element or a text. As a range, it covers itself and all that it holds. */
export interface Spot extends Range {
  node: AnyNode;
  /** Empty for a text. */
  tag: string;
  attributes: Record<string, string>;
  parent: Spot | undefined;
  children: Spot[];
  /** What its class and id call it, as lower-case words with a space on either side of each. */
  words: string;
  /** Its tag, first class and id, without what changes from one post to the next. */
  kind: string;
  /** How many characters it shows. */
  length: number;
}

const UNSEEN = new Set(['head', 'script', 'style', 'svg', 'template', 'select', 'textarea']);
const NAMING_ATTRIBUTES = ['class', 'id', 'itemprop', 'rel', 'role', 'component', 'data-role', 'data-testid'];
/** Classes that change from one post to the next. */
const PASSING_CLASS = /^(odd|even|first|last|alt|new|old|unread|clearfix|clear|active|online|offline)$/;
/** XHTML's `<iframe/>`, which HTML takes for an opening tag that swallows the rest of the page. */
const SELF_CLOSED = /<(?!(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)\b)([a-z][\w-]*)((?:\s[^<>]*["'\s])?)\/>/gi;
const DEEPEST_NESTING = 400;
const TOO_DEEP = `its elements are nested more than ${DEEPEST_NESTING} deep`;

export const squeeze = (text: string): string => text.replace(/[\s\u200b-\u200f]+/g, ' ').trim();
export const holds = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** A class or id without the number that tells one post from another. */
export const unnumbered = (name: string): string => name.replace(/[\da-f]{8,}|\d+/g, '');

export function classesOf({ attributes }: Spot): string[] {
  return (attributes.class ?? '').split(/\s+/).map(unnumbered).filter((name) => name && !PASSING_CLASS.test(name));
}

/** How many siblings before it, from `start` on, are of its kind. */
function placeOf(spot: Spot, start: number): number {
  const before = inside(spot.parent?.children ?? [], { start, end: spot.start }, 12);
  return before.filter(({ kind }) => kind === spot.kind).length;
}

/** Each level of nesting is tried as a block, so without this the time grows with the cube of the depth. */
const rolesAbove = new WeakMap<Range, Map<Spot, string>>();

function roleAbove(parent: Spot, block: Range): string {
  let known = rolesAbove.get(block);
  if (!known) rolesAbove.set(block, (known = new Map<Spot, string>()));
  const role = known.get(parent) ?? roleOf(parent, block);
  known.set(parent, role);
  return role;
}

/** The same for the elements that play one part in each of a page's blocks. An element with no name goes by the way to it. */
export function roleOf(spot: Spot, block: Range): string {
  const own = `${spot.kind}${spot.start === block.start ? 0 : placeOf(spot, block.start)}`;
  return spot.kind !== spot.tag || !spot.parent || spot.parent.start < block.start ? own : `${roleAbove(spot.parent, block)}>${own}`;
}

function kindOf(spot: Spot): string {
  const { tag, attributes } = spot;
  const [name = '', id] = [classesOf(spot)[0], unnumbered(attributes.id ?? attributes.itemprop ?? '')];
  return name || id ? `${tag}.${name}#${id}` : tag;
}

export type Names = Pick<Spot, 'tag' | 'words'>;

export function namesOf({ name, attribs }: Element): Names {
  const names = [name.includes('-') ? name : '', ...NAMING_ATTRIBUTES.map((attribute) => attribs[attribute] ?? '')].join(' ');
  return { tag: name, words: ` ${names.replace(/([a-z])(?=[A-Z])/g, '$1 ').toLowerCase().replace(/[^a-z]+/g, ' ').trim()} ` };
}

export function* ancestors(spot: Spot): Iterable<Spot> {
  for (let above: Spot | undefined = spot; above; above = above.parent) yield above;
}

/** The spot itself or the nearest one above it that passes, without leaving `within`. */
export function closest(spot: Spot, passes: (spot: Spot) => boolean, within?: Range): Spot | undefined {
  for (const above of ancestors(spot)) {
    if (within && above.start <= within.start) return undefined;
    if (passes(above)) return above;
  }
  return undefined;
}

/** The index of the first item that starts at `start` or later, among items in page order. */
function firstFrom(items: readonly Range[], start: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? start) < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of some items, in page order, that start inside a range. */
export function inside<Item extends Range>(items: readonly Item[], { start, end }: Range, most = Infinity): Item[] {
  const first = firstFrom(items, start);
  return items.slice(first, Math.min(firstFrom(items, end), first + most));
}

/** The parser's time grows with the square of the depth, so it is stopped on its way down. It may yet repair a little too much nesting. */
function shallowAdapter(): typeof adapter {
  let depth = 0;
  return {
    ...adapter,
    onItemPush(): void {
      if (++depth > 2 * DEEPEST_NESTING) throw new Error(TOO_DEEP);
    },
    onItemPop: () => void depth--,
  };
}

/** A page as a browser would build it with scripts off, its visible parts numbered in reading order. */
export class Outline {
  readonly $: CheerioAPI;
  /** The window's title. */
  readonly title: string;
  readonly spots: Spot[] = [];
  private readonly byNode = new Map<AnyNode, Spot>();
  private readonly selected = new Map<string, Spot[]>();

  constructor(html: string) {
    const document = parse(html.replace(SELF_CLOSED, '<$1$2></$1>'), { treeAdapter: shallowAdapter(), scriptingEnabled: false });
    this.$ = load(document, { xml: { xmlMode: false, encodeEntities: 'utf8' } });
    this.title = squeeze(this.$('title').first().text());
    for (const node of document.children) this.add(node, undefined, 0);
  }

  private add(node: AnyNode, parent: Spot | undefined, depth: number): void {
    if (depth > DEEPEST_NESTING) throw new Error(TOO_DEEP);
    const element = isTag(node) && !UNSEEN.has(node.name) ? node : undefined;
    const length = isText(node) ? squeeze(node.data).length : 0;
    if (!element && length === 0) return;
    const start = this.spots.length;
    const spot: Spot = { node, tag: element?.name ?? '', attributes: element?.attribs ?? {}, parent, children: [], words: '', kind: '', start, end: start + 1, length };
    this.spots.push(spot);
    this.byNode.set(node, spot);
    if (element) {
      spot.words = namesOf(element).words;
      spot.kind = kindOf(spot);
      for (const child of element.name === 'iframe' ? [] : element.children) this.add(child, spot, depth + 1);
      spot.end = this.spots.length;
    }
    parent?.children.push(spot);
    if (parent) parent.length += spot.length;
  }

  /** The visible elements that match, in page order. */
  select(selector: string | undefined): Spot[] {
    if (!selector) return [];
    const spots = this.selected.get(selector) ?? this.$<Element, string>(selector).toArray().flatMap((node) => this.byNode.get(node) ?? []).sort((a, b) => a.start - b.start);
    this.selected.set(selector, spots);
    return spots;
  }

  /** Of `a, b`, what `a` matches in the range, else what `b` does: a profile lists its selectors best first. */
  prefer(selectors: string | undefined, range: Range = { start: 0, end: this.spots.length }, passes: (spot: Spot) => boolean = () => true): Spot[] {
    for (const selector of selectors?.match(/(?:\([^()]*\)|\[[^\]]*\]|[^,])+/g) ?? []) {
      const found = inside(this.select(selector), range).filter(passes);
      if (found.length) return found;
    }
    return [];
  }

  /** How many characters the page shows. */
  get length(): number {
    return this.spots[0]?.length ?? 0;
  }

  spotOf(node: AnyNode): Spot | undefined {
    return this.byNode.get(node);
  }

  within({ start, end }: Range): Spot[] {
    return this.spots.slice(start, end);
  }

  /** What a range shows, on one line. Texts are joined by `between`. */
  text(range: Range, between = ''): string {
    const pieces = this.within(range).map(({ node, tag }) => (isText(node) ? node.data + between : tag === 'br' || isAfterSpace(node) ? ' ' : ''));
    return squeeze(pieces.join(''));
  }
}

/** White space between two elements is no spot, but still parts their words. */
function isAfterSpace({ prev }: AnyNode): boolean {
  return prev !== null && isText(prev) && !/\S/.test(prev.data);
}
