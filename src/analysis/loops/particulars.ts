import { MEASURES } from '../word-lists.js';
import type { Word } from '../words.js';

const DIRECTIONS = new Set(['to', 'into', 'vers', 'en', 'à', 'para', 'pra', 'pro', 'em']);
const ARROW = /→|[-=]>/;
const ROMAN = 'ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx'.split(' ');
/** What may stand between a name and its number: "GTA 5", "issue #12", "sensor-3". */
const NAME_GAP = /^[\s#_-]*$/;
/** What makes a number an amount, or the start of a date, a time or a score. */
const AMOUNT_AFTER = /^(?:\s?[\p{Sc}%°]|[ :/-]\d)/u;
/** A "v" starts a version, which is a detail. */
const ENDS_IN_NUMBER = /^(?![vV]\d)\p{L}+(\d+)$/u;
/** Letters that are words of grammar too. */
const GRAMMAR_LETTERS = /[aeiouy]/;
const ENDS_CLAUSE = /^\s*(?:[?!,:;)]|\.?$)/;

/** A word with what its place in a title adds to it. */
export interface PlacedWord extends Word {
  /** It is a number or a letter that says which thing is meant: "GTA 5", "in C". */
  names: boolean;
  /** It is where something goes: "JSON to YAML". */
  isTarget: boolean;
}

interface Place {
  word: Word;
  previous?: Word;
  next?: Word;
  /** The text between it and the word before. */
  gap: string;
  /** The start of the text after it. */
  after: string;
}

function followsName({ previous, gap }: Place): boolean {
  return previous?.kind === 'strong' && NAME_GAP.test(gap) && !MEASURES.has(previous.plain);
}

/** A whole number after a telling word names a thing, unless it counts what comes next: "ate 3 pizzas". */
function isNamingNumber(place: Place): boolean {
  const { word, previous, next, after } = place;
  if (!/^\d+$/.test(word.spelling) || !followsName(place) || AMOUNT_AFTER.test(after)) return false;
  if (!next || !/^[ -]\p{L}/u.test(after)) return true;
  return !MEASURES.has(next.plain) && (/^\p{Lu}/u.test(previous?.spelling ?? '') || next.kind === 'stop' || !/[sx]$/.test(next.plain));
}

function isNamingLetter(place: Place, hasCase: boolean): boolean {
  const { word, gap, after } = place;
  if (!/^[a-z]$/i.test(word.spelling) || /[.'’`´/-]$/.test(gap) || /^(?:['’`´$/]|[.-]\p{L})/u.test(after)) return false;
  const isCapital = hasCase && word.spelling !== word.plain;
  return GRAMMAR_LETTERS.test(word.plain) ? isCapital && followsName(place) && ENDS_CLAUSE.test(after) : isCapital || ENDS_CLAUSE.test(after);
}

/** "X" is as often a letter, and "v", "vi" and "xi" are words. */
function romanValue(place: Place): number | undefined {
  const { spelling, plain } = place.word;
  const at = ROMAN.indexOf(plain);
  return at >= 0 && spelling.length === plain.length && !/^(?:[xX]|v|[vVxX]i)$/.test(spelling) && followsName(place) ? at + 2 : undefined;
}

function placesOf(text: string, words: Word[]): Place[] {
  let end = 0;
  return words.map((word, at) => {
    const start = Math.max(text.indexOf(word.spelling, end), end);
    const gap = text.slice(end, start);
    end = start + word.spelling.length;
    return { word, previous: at ? words[at - 1] : undefined, next: words[at + 1], gap, after: text.slice(end, end + 4) };
  });
}

/** Marks the words that tell two titles apart however much else they share. `words` are those of `text`. */
export function placedWords(text: string, words: Word[]): PlacedWord[] {
  const hasCase = /\p{Ll}/u.test(text);
  const placed: PlacedWord[] = [];
  let isHeading = false;
  for (const place of placesOf(text, words)) {
    const { term, plain, spelling } = place.word;
    const roman = romanValue(place);
    if (roman) {
      placed.push({ term: String(roman), plain: String(roman), spelling, kind: 'number', names: true, isTarget: false });
      continue;
    }
    const isLetter = spelling.length === 1 && isNamingLetter(place, hasCase);
    const kind = isLetter ? 'strong' : place.word.kind;
    isHeading ||= (DIRECTIONS.has(place.previous?.spelling.toLowerCase() ?? '') || (place.gap !== ' ' && ARROW.test(place.gap))) && placed.some((word) => word.kind === 'strong');
    const isTarget: boolean = isHeading && kind === 'strong' && !placed.some((word) => word.term === term);
    if (isTarget) isHeading = false;
    placed.push({ term, plain, spelling, kind, names: isLetter || (kind === 'number' && isNamingNumber(place)), isTarget });
    // The digits of "PS5" may also stand for letters, as in "pigeon5", so they weigh next to nothing.
    const digits = (spelling.at(-1) ?? '') <= '9' && ENDS_IN_NUMBER.exec(spelling)?.[1];
    if (digits) placed.push({ term: digits, plain: digits, spelling: digits, kind: 'stop', names: true, isTarget: false });
  }
  return placed;
}
