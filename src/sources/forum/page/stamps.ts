import { isText } from 'domhandler';
import { fold } from '../../../model/text.js';
import { findDates, readDate, type Printed } from '../../dates/printed.js';
import { ancestors, holds, squeeze, type Outline, type Range, type Spot } from './outline.js';
import { NAMES, OTHER_DATE_LABEL } from './vocabulary.js';

/** A date that a page shows, or holds in an attribute. */
export interface Stamp extends Range {
  printed: Printed;
  /** As it was written. */
  text: string;
  holder: Spot;
  /** The words on its line, before and after it. */
  before: string;
  after: string;
  /** The texts that it is made of, or all of its line where that is short. */
  texts: Spot[];
  /** It is labelled as the date of something else, such as an edit or a member's arrival. */
  foreign: boolean;
}

interface Line {
  text: string;
  parts: { spot: Spot; from: number; until: number }[];
}

const INLINE = new Set('a abbr b bdi big cite code em font i img ins label mark nobr s small span strong sub sup time tt u wbr'.split(' '));
/** A longer line is prose, and a date in it is something that the author wrote. */
const LONGEST_BYLINE = 160;
const ONLY_A_CLOCK = /^(?:at |um |à |às |- )?\d\d?[:h]\d\d(?::\d\d)? ?(?:[ap]\.?m\.?|uhr|h)?$/i;
/** A board pads a date's day and month, or spells out its year. */
const VERSION = /^(?:\d\.\d\d?|\d\d\.\d)\.\d\d$/;
/** In an element of its own, "2y" is two years ago. */
const BARE_AGE = /^\d\d? ?(?:y|yr|mo|w|wk|d|h|hr|m|min)$/;
const DATE_ATTRIBUTE = /^(?:datetime|title|content|data-.*(?:time|date|stamp|created|title|tip|tippy).*)$/;

function linesOf(outline: Outline): Line[] {
  const lines: Line[] = [];
  let box: Spot | undefined;
  for (const spot of outline.spots) {
    if (spot.tag && !INLINE.has(spot.tag)) box = undefined;
    if (!isText(spot.node)) continue;
    const text = squeeze(spot.node.data);
    let own = spot.parent;
    while (own && INLINE.has(own.tag)) own = own.parent;
    // A clock is often printed under its day.
    if (own !== box && !ONLY_A_CLOCK.test(text)) lines.push({ text: '', parts: [] });
    box = own;
    const line = lines.at(-1);
    if (!line) continue;
    if (line.text && spot.parent?.tag !== 'sup' && !/^[,.]/.test(text)) line.text += ' ';
    line.parts.push({ spot, from: line.text.length, until: (line.text += text).length });
  }
  return lines;
}

/** It has its year, and so does not depend on when it was printed. */
export const isWhole = ({ day }: Printed): boolean => day.kind === 'numeric' || (day.kind === 'named' && day.year !== undefined);

/** How much a reading tells: a time with its offset most, and "3 days ago" least. */
export function precision(printed: Printed): number {
  const { day, clock } = printed;
  if (day.kind === 'ago') return 1;
  if (!isWhole(printed)) return clock ? 3.5 : 1.5;
  return !clock ? 2.5 : clock.offsetMinutes === undefined ? 4 : 5;
}

function isForeign(holder: Spot, before: string): boolean {
  const named = [...ancestors(holder)].slice(0, 3).some(({ words, length }) => length < LONGEST_BYLINE / 2 && NAMES.otherDate.test(words) && !/publish|created/.test(words));
  return named || OTHER_DATE_LABEL.test(fold(before.slice(-80)));
}

/** A label may have a line of its own, in a small box that it shares with its date. */
function isLabelOf({ text, parts }: Line, holder: Spot): boolean {
  const label = parts[0]?.spot;
  const box = label && [...ancestors(holder)].find((spot) => holds(spot, label));
  return text.length < 25 && (text.endsWith(':') || /^(dt|th)$/.test(label?.parent?.tag ?? '') || (box?.length ?? Infinity) <= text.length + holder.length + 2 || box === holder);
}

/** Words on both sides of a date, and none that a byline has. */
function isSentence(before: string, after: string): boolean {
  const words = (text: string): number => text.match(/(?<!\S)\p{L}+/gu)?.length ?? 0;
  return words(before) >= 2 && words(after) >= 3 && !/\b(?:by|wrote|said|posted|par|[ée]crit|post[ée]|von|schrieb|por|escreveu|escribi)/i.test(before + after);
}

/** `<b>Apr 22</b> 12 likes` is not in 2012. */
function datesOn({ text, parts }: Line): Printed[] {
  const ages = parts.flatMap(({ from, until }) => {
    const printed = BARE_AGE.test(text.slice(from, until)) ? readDate(`${text.slice(from, until)} ago`) : undefined;
    return printed ? [{ ...printed, start: from, end: until }] : [];
  });
  const dates = findDates(text);
  if (dates.length === 0) return ages;
  return dates.map((printed) => {
    const last = parts.find(({ from }) => from > printed.start && from === printed.end - 2);
    return (last && printed.day.kind === 'named' && !printed.clock && findDates(text.slice(0, last.from)).at(-1)) || printed;
  });
}

function stampsOn(line: Line, above: Line | undefined): Stamp[] {
  if (line.text.length > LONGEST_BYLINE) {
    const alone = line.parts.filter(({ spot, from, until }) => spot.length < 60 && spot.parent?.length === spot.length && readDate(line.text.slice(from, until)));
    return alone.flatMap(({ spot, from, until }) => stampsOn({ text: line.text.slice(from, until), parts: [{ spot, from: 0, until: until - from }] }, undefined));
  }
  let from = 0;
  return datesOn(line).flatMap((printed) => {
    const own = line.parts.filter((part) => part.until > printed.start && part.from < printed.end).map(({ spot }) => spot);
    const [first, last] = [own[0], own.at(-1)];
    const holder = first && last && [...ancestors(first)].find((spot) => spot.tag && holds(spot, last));
    const [before, after] = [line.text.slice(from, printed.start), line.text.slice(printed.end)];
    from = printed.end;
    if (!holder) return [];
    const text = line.text.slice(printed.start, printed.end);
    // "Today" and "May 5" are also just words.
    if (precision(printed) === 1.5 && holder.length > text.length + 12) return [];
    if (!printed.clock && VERSION.test(text)) return [];
    if (line.parts.length === 1 && isSentence(before, after)) return [];
    const label = before || (above && isLabelOf(above, holder) ? above.text : '');
    return [{ start: first.start, end: last.end, printed, text, holder, before, after, texts: line.parts.map(({ spot }) => spot), foreign: isForeign(holder, label) }];
  });
}

/** A date in an attribute or in embedded data: as printed, or as seconds or milliseconds since 1970. */
export function readMachineDate(value: string): Printed | undefined {
  if (value.length > 80) return undefined;
  const epoch = /^(?:\d{4}-\S+ )?([12]\d{9}(?:\d{3})?)$/.exec(value)?.[1];
  return readDate(epoch ? new Date(Number(epoch.padEnd(13, '0'))).toISOString() : value);
}

/** The texts of the short phrase that an element is part of. */
function phraseAround(outline: Outline, holder: Spot): Spot[] {
  const phrase = [...ancestors(holder)].slice(0, 3).findLast(({ tag, length }) => INLINE.has(tag) && length < 60);
  return phrase ? outline.within(phrase).filter(({ tag }) => !tag) : [];
}

function stampInAttributes(outline: Outline, holder: Spot, shown: Stamp | undefined): Stamp | undefined {
  if (holder.tag === 'img' || holder.tag === 'input') return undefined;
  const readings = Object.entries(holder.attributes).flatMap(([name, text]) => {
    const printed = DATE_ATTRIBUTE.test(name) && !/edit|modif|updat/.test(name) && /\d/.test(text) ? readMachineDate(text) : undefined;
    return printed ? [{ printed, text }] : [];
  });
  const [best] = readings.sort((a, b) => precision(b.printed) - precision(a.printed));
  if (!best || (shown && precision(shown.printed) > precision(best.printed))) return undefined;
  return { before: '', after: '', texts: phraseAround(outline, holder), foreign: isForeign(holder, ''), ...shown, ...best, holder, start: holder.start, end: holder.start + 1 };
}

/** Every date of a page that stands apart from prose, in page order. An attribute takes the place of the rougher text that it explains. */
export function stampsOf(outline: Outline): Stamp[] {
  const lines = linesOf(outline);
  const stamps = new Set(lines.flatMap((line, index) => stampsOn(line, lines[index - 1])));
  const byText = new Map([...stamps].map((stamp) => [stamp.start, stamp]));
  for (const spot of outline.spots) {
    if (!spot.tag) continue;
    const shown = spot.length < 60 ? outline.within(spot).map(({ start }) => byText.get(start)).find(Boolean) : undefined;
    const stamp = stampInAttributes(outline, spot, shown);
    if (!stamp) continue;
    if (shown) stamps.delete(shown);
    stamps.add(stamp);
  }
  return [...stamps].sort((a, b) => a.start - b.start);
}
