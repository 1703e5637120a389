import { fold } from '../model/text.js';
import { withoutGreetings } from './loops/lead.js';
import { placedWords, type PlacedWord } from './loops/particulars.js';
import { LABEL_WORDS } from './word-lists.js';
import { readable, wordsOf } from './words.js';

const LONGEST_TITLE = 600;
const MOST_WORDS = 60;
const BRACKETED = /[[【{][^\][】{}]{1,30}[\]】}]/g;
/** A word in capitals or brackets that is set off from the rest: "CHOC : …", "(résolu) …". */
const OPENING_TAG = /^[^\p{L}\p{N}(]*(?:\p{Lu}{3,15}\s*(?::|!+|\||\s[-–—])|\([^()]{1,20}\))\s/u;
/** A few words that are set off at either end. */
const ASIDE = /^[\p{L} ]{3,30}(?::|\s[-–—|]\s)|(?:\s[-–—|]\s|\()[\p{L} ]{3,30}\)?$/gu;
const SPACED_OUT = /(?<![\p{L}\p{N}'’])\p{L}([ .*_-])\p{L}(?:\1\p{L}){2,}(?![\p{L}\p{N}'’])/gu;
/** Cut off, it would pass for a word of grammar, and leave the opposite of what is meant. */
const NEGATING_PREFIX = /(?<![\p{L}-])(un|non)-(?=\p{L}{3})/giu;
/** The name of a device or a file, with no space in it: "sensor-12", "hall_temp". */
const IDENTIFIER = /^(?=.*(?:_|\d|[a-z][./][a-z]+[./]))[a-z][a-z\d]*(?:[-_./:][a-z\d]+)+$|^[a-z]+(?:-[a-z]+){2,}$/i;

/** What a topic is compared by. `lead` is the start of its first post, and null where the title says enough. */
export interface TopicText {
  title: string;
  lead: string | null;
}

export interface TitleWord extends PlacedWord {
  /** It stands in a tag such as `[ALERTE]`. */
  tagged: boolean;
}

export const isTelling = ({ kind, tagged }: Pick<TitleWord, 'kind' | 'tagged'>): boolean => kind === 'strong' && !tagged;

function distinct(words: TitleWord[]): TitleWord[] {
  return words.filter((word, index) => words.findIndex(({ term, kind }) => term === word.term && kind === word.kind) === index);
}

/** A tag in capitals is there to draw the eye, and does not say what the topic is about. */
function marked(text: string, tagged: boolean): TitleWord[] {
  return placedWords(readable(text), wordsOf(text).slice(0, MOST_WORDS)).map(({ term, plain, spelling, kind, names, isTarget }) => {
    const isShout = tagged && kind === 'strong' && /^\p{Lu}{4,}$/u.test(spelling);
    return { term, plain, spelling, kind: isShout ? 'weak' : kind, names, isTarget, tagged };
  });
}

/** It says only what kind of topic this is: "Feature request". */
function isLabel(aside: string): boolean {
  const words = wordsOf(aside);
  return words.some(({ plain }) => LABEL_WORDS.has(plain)) && words.every(({ plain, kind }) => kind !== 'strong' || LABEL_WORDS.has(plain));
}

/** An identifier is one name, which equals another or does not. */
function asIdentifier(spelling: string): TitleWord {
  return { term: fold(spelling), plain: fold(spelling), spelling, kind: 'strong', names: true, isTarget: false, tagged: false };
}

/** A title's distinct words. Where only its tags say anything, they are its words. */
export function titleWords(whole: string): TitleWord[] {
  const title = whole.slice(0, LONGEST_TITLE).replace(SPACED_OUT, (run, gap: string) => run.replaceAll(gap, '')).replace(NEGATING_PREFIX, '$1');
  if (IDENTIFIER.test(title)) return [asIdentifier(title)];
  const tags: string[] = [];
  const take = (tag: string): string => (tags.push(tag), ' ');
  const words = marked(title.replace(BRACKETED, take).replace(OPENING_TAG, take).replace(ASIDE, (aside) => (isLabel(aside) ? take(aside) : aside)), false);
  if (tags.length === 0) return distinct(words);
  const saysSomething = words.some(({ kind }) => kind === 'strong') || words.length > 2;
  return distinct([...words, ...marked(tags.join(' '), saysSomething)]);
}

/** A title that says little, with the start of its first post. */
export function withLead(title: TitleWord[], lead: string): TitleWord[] {
  return distinct([...title.filter(isTelling), ...withoutGreetings(marked(lead, false))]);
}
