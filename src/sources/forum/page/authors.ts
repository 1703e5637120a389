import { fold } from '../../../model/text.js';
import { readDate } from '../../dates/printed.js';
import { closest, holds, inside, roleOf, type Outline, type Range, type Spot } from './outline.js';
import type { Stamp } from './stamps.js';
import { CONTROL_TEXT, isLandmark, isSecondHand, NAMES, PROFILE_LINK } from './vocabulary.js';
import { best, elect, type Candidate } from './vote.js';

export interface Author extends Candidate {
  name: string;
  /** Left out for a name that has no element of its own. */
  spot?: Spot;
  /** The role of what holds it. */
  home?: string;
}

type Dated = { outline: Outline; stamps: Stamp[] };

const LONGEST_NAME = 50;
const NAME_ATTRIBUTES = ['data-author', 'data-username', 'data-poster-name', 'data-author-name'];
const BY = /(?:^|\s)(?:by|par|von|por|from|de|schrieb|escreveu|escribió)\s*:?\s+(.+)$/i;
const WROTE = /^[\s,]*(.+?) (?:wrote|said|a écrit|escreveu|escribió) ?:?$/i;
const NAME_LABEL = /^(?:from|author|name|de|auteur|von|autor) ?:$/i;
const EDITOR_FOLLOWS = /(?:edit|édit|modifi|bearbeitet|geändert|edici|ediç).{0,25} (?:by|par|von|por):?$/i;
const AFTER_NAME = /(?:[\s,:»«|·•@(–—-]|\s(?:on|le|am|em|el|at|wrote|said|says|posted|a écrit|schrieb|escreveu|escribió))+$/i;

/** A name without the "by" before it and the "wrote:" after it. */
export function bareName(text: string): string {
  return text.replace(/^(?:(?:posted|written|started|posté|écrit|geschrieben|postado|enviado|publicado|escrito) )?(?:by|par|von|por):? /i, '').replace(/\s*(?:[:»,|·•]|\s(?:wrote|said|says|a écrit|schrieb|escreveu|escribió) ?:?)$/i, '').trim();
}

/** A name that the block itself carries in an attribute. */
export function authorAttribute({ attributes }: Spot): string | undefined {
  return NAME_ATTRIBUTES.map((name) => attributes[name]?.trim()).find((name) => name && !/^(\d+|true|false)$/.test(name));
}

function scoreOf(spot: Spot, name: string, block: Range, stamp: Stamp | undefined): number {
  const { tag, words, parent } = spot;
  const link = closest(spot, (above) => above.tag === 'a', block);
  const href = link?.attributes.href ?? '';
  const near = [parent, parent?.parent].map((above) => (above && above.start > block.start ? above.words : '')).join('');
  const clues: [applies: unknown, points: number][] = [
    [NAMES.author.test(words), 3],
    [/name|nick|pseudo/.test(words), 1],
    [NAMES.author.test(near), 1.5],
    [PROFILE_LINK.test(href), 3],
    [link && !PROFILE_LINK.test(href) && (/^#|^javascript/.test(href) ? false : name.length < 25), 0.5],
    [/^(b|strong|h[2-6]|cite|dt)$/.test(tag) || /^(b|strong|h[2-6]|cite|dt)$/.test(parent?.tag ?? ''), 1],
    [stamp?.texts.some((text) => holds(spot, text)), 1],
    [NAMES.badge.test(words), -3],
    [!NAMES.author.test(words) && NAMES.badge.test(parent?.words ?? '') && (parent?.length ?? 0) < LONGEST_NAME, -1.5],
    [CONTROL_TEXT.test(fold(name)), -3.5],
    [/^@|^https?:|: ?\S|[.?!] ./.test(name), -2],
    [name.split(' ').length > 3, -2],
    [link && closest(spot, ({ tag, words }) => tag === 'nav' || / menu |crumb/.test(words) && !/user|member|popup|post/.test(words), block) && !PROFILE_LINK.test(href), -3],
    [closest(spot, (above) => (above.tag === 'footer' || above.words === ' footer ') && !(stamp && holds(above, stamp)), block), -3],
    [name.length === 1 || /\b(?:on|off)line$/i.test(name), -3],
  ];
  return clues.reduce((total, [applies, points]) => total + (applies ? points : 0), 0.6);
}

/** A name in the plain text of a date's line, as in "by Ann on 5 May 2020". */
function besideDate(stamp: Stamp | undefined): Author[] {
  if (!stamp) return [];
  const before = stamp.before.replace(AFTER_NAME, '');
  const said = BY.exec(before)?.[1] ?? BY.exec(stamp.after)?.[1]?.replace(AFTER_NAME, '') ?? WROTE.exec(stamp.after)?.[1];
  const name = said ?? (/^(?:posted|date|sent|written|post[ée]|[ée]crit|verfasst|erstellt|geschrieben|enviad|postad|publi|#)/i.test(before) ? '' : before);
  return /\p{L}/u.test(name) && name.length <= LONGEST_NAME && !CONTROL_TEXT.test(fold(name)) ? [{ name, role: 'beside the date', score: said ? 2.5 : 1 }] : [];
}

/** It stands with another date, as a name in a box of latest topics does. */
function isElsewhere(spot: Spot, own: Stamp | undefined, stamps: Stamp[]): boolean {
  const datesIn = (box: Spot): Stamp[] => inside(stamps, box, 20).filter(({ foreign }) => !foreign);
  const box = own && closest(spot, (above) => holds(above, own) || datesIn(above).length > 0);
  return box !== undefined && own !== undefined && !holds(box, own) && datesIn(box).every(({ text }) => text !== own.text);
}

function candidates({ outline, stamps }: Dated, block: Range, stamp: Stamp | undefined, body: Range | undefined, isAlone: boolean): Author[] {
  const found = besideDate(stamp);
  let shown = 0;
  // The block of a lone post can be the whole page, whose menus name no author.
  const landmarks = stamp ? outline.within({ start: block.start, end: stamp.start }).filter((spot) => isLandmark(spot) && spot.end <= stamp.start && spot.tag !== 'h1') : [];
  for (const spot of outline.within({ start: landmarks.at(-1)?.end ?? block.start, end: block.end })) {
    if (!spot.tag) shown += spot.length;
    const value = !spot.tag && spot.length < 10 && NAME_LABEL.test(outline.text(spot)) ? outline.spots[spot.end] : undefined;
    // "From:" also gives where a member lives, but then no date follows it.
    if (value && !value.tag && value.length <= LONGEST_NAME && stamp && /^(?:date|sent|datum|data|fecha) ?:/i.test(stamp.before.trim())) found.push({ name: outline.text(value), spot: value, role: 'labelled', score: 4 });
    if (!spot.tag || spot.length === 0 || spot.length > LONGEST_NAME || spot.end > block.end || (body && holds(body, spot))) continue;
    if ((stamp && holds(spot, stamp)) || isSecondHand(spot, block, stamp)) continue;
    if (EDITOR_FOLLOWS.test(outline.text({ start: Math.max(spot.start - 2, block.start), end: spot.start }))) continue;
    const text = outline.text(spot);
    const name = bareName(text);
    if (!/\p{L}/u.test(name) && !PROFILE_LINK.test(spot.attributes.href ?? '')) continue;
    // An element that holds several texts holds more than a name, and a name comes early.
    const extras = outline.within(spot).filter(({ tag }) => !tag).length - 1;
    const isLabel = text.endsWith(':') && !NAMES.author.test(spot.words);
    const score = scoreOf(spot, name, block, stamp) - Math.min(extras * 1.5, 4) - Math.min(shown / 80, 1) - (isLabel ? 0.8 : 0) - (isAlone && isElsewhere(spot, stamp, stamps) ? 5 : 0);
    if (name && score > 0 && !(/\d/.test(name) && readDate(name))) found.push({ name, spot, role: roleOf(spot, block), home: spot.parent && roleOf(spot.parent, block), score });
  }
  return found;
}

/** Who wrote each block. `bodies` are left out where they are known. */
export function authorsOf(page: Dated, blocks: Range[], dates: (Stamp | undefined)[], bodies: (Range | undefined)[] = []): (Author | undefined)[] {
  const all = blocks.map((block, index) => candidates(page, block, dates[index], bodies[index], blocks.length === 1));
  // A label reads the same in every post.
  const winner = elect(all, (chosen) => (chosen.length > 1 && new Set(chosen.map(({ name }) => name)).size === 1 ? 0.6 : 1));
  const home = all.flat().find(({ role }) => role === winner)?.home;
  // A guest's name stands where a member's link does.
  const bonus = (author: Author): number => (author.role === winner ? 6 : home && (author.role === home || author.home === home) ? 3 : 0);
  return all.map((own, index) => {
    const chosen = best(own, (author) => author.score + bonus(author));
    const first = page.outline.spots[blocks[index]?.start ?? -1];
    const name = first && authorAttribute(first);
    return name ? { role: '', ...chosen, name, score: 8 } : chosen;
  });
}
