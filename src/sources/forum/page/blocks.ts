import { ancestors, classesOf, inside, unnumbered, type Range, type Spot } from './outline.js';
import type { Stamp } from './stamps.js';
import { groupBy } from './vote.js';

/** Each element up to the next of them that it holds, as a reply holds the replies to it. */
export function ownParts(spots: Spot[]): Range[] {
  return spots.map(({ start, end }, index) => ({ start, end: Math.min(end, spots[index + 1]?.start ?? end) }));
}

/** Each element with the siblings that follow it: a post as a row for its byline and a row for its text. */
export function withFollowers(spots: Spot[]): Range[] {
  const count = (spot: Spot, next: Spot): number => inside(spot.parent?.children ?? [], { start: spot.start, end: next.start }).length;
  const longest = Math.max(2, ...spots.flatMap((spot, index) => (spots[index + 1] ? count(spot, spots[index + 1] as Spot) : [])));
  return spots.map((spot, index) => {
    const following = inside(spot.parent?.children ?? [], { start: spot.start, end: spots[index + 1]?.start ?? Infinity });
    // Nothing marks the end of the last one but a rule, or the length of the others.
    const rule = following.findIndex(({ tag }, at) => at > 1 && tag === 'hr');
    const isTabular = spot.tag === 'tr' || spot.tag === 'dt';
    const own = spots[index + 1] ? following : following.slice(0, rule > 0 ? rule : isTabular ? longest : undefined);
    return { start: spot.start, end: Math.min(own.at(-1)?.end ?? spot.end, spots[index + 1]?.start ?? Infinity) };
  });
}

/** Each element with the siblings before it, where the date closes a post. */
function withForerunners(spots: Spot[]): Range[] {
  const runs = spots.map((spot, index) => inside(spot.parent?.children ?? [], { start: spots[index - 1]?.end ?? 0, end: spot.end }));
  const usual = runs[1]?.length ?? 1;
  return runs.map((run, index) => ({ start: (index ? run[0] : run.slice(-usual)[0])?.start ?? 0, end: spots[index]?.end ?? 0 }));
}

/** The siblings of the kind that opens each post, where the date is not in the first of its parts. */
function openers(spots: Spot[]): Spot[] {
  const previous = spots.flatMap((spot) => inside(spot.parent?.children ?? [], { start: 0, end: spot.start }).findLast(({ tag }) => tag && tag !== 'br') ?? []);
  return previous.length === spots.length && new Set(previous.map(({ tag }) => tag)).size === 1 && !previous.some((spot) => spots.includes(spot)) ? previous : [];
}

const followsBreak = (spot: Spot | undefined): boolean => spot?.parent?.children.findLast(({ tag, start }) => tag && start < spot.start)?.tag === 'br';

function kindsOf(spot: Spot): string[] {
  const { tag, attributes, parent } = spot;
  const id = attributes.id && /\d/.test(attributes.id) ? [`${tag}#${unnumbered(attributes.id)}`] : [];
  const path = [...ancestors(spot)].map((above) => above.tag).join('<');
  return [...classesOf(spot).map((name) => `${tag}.${name}`), ...id, `${tag}<${parent?.start}`, `${spot.kind}<${parent?.kind}<${path}`, ...(tag === 'article' ? [tag] : [])];
}

/** The ways of cutting a page into blocks that each hold a date. Each way is a guess at where its posts are. */
export function* cuts(stamps: Stamp[]): Iterable<Range[]> {
  const dated = [...new Set(stamps.flatMap(({ holder }) => [...ancestors(holder)]))].filter(({ tag }) => tag !== 'html').sort((a, b) => a.start - b.start);
  const kinds = groupBy(dated.flatMap((spot) => [...new Set(kindsOf(spot))].map((kind) => ({ kind, spot }))), ({ kind }) => kind);
  const seen = new Set<string>();
  for (const members of kinds.values()) {
    const spots = members.map(({ spot }) => spot);
    const areSiblings = spots.length > 1 && new Set(spots.map(({ parent }) => parent)).size <= spots.length / 2;
    const isFlat = spots.length === 1 && /^(i|b|em|span|small|font|time)$/.test(spots[0]?.tag ?? '') && !followsBreak(spots[0]);
    const ways = [ownParts(spots), ...(areSiblings ? [withFollowers(spots), withFollowers(openers(spots)), withForerunners(spots)] : isFlat ? [withFollowers(openers(spots))] : [])];
    for (const way of ways) {
      const key = way.map(({ start, end }) => `${start}-${end}`).join();
      if (way.length && way.every(({ start }, index) => start >= (way[index - 1]?.end ?? 0)) && !seen.has(key)) yield way;
      seen.add(key);
    }
  }
}
