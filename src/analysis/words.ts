import { squeeze, stem } from './stem.js';
import { LANGUAGES, SAME_WORDS } from './word-lists.js';

export type WordKind = 'stop' | 'weak' | 'number' | 'strong';

export interface Word {
  /** What its spellings and forms have in common: the key to count by. */
  term: string;
  /** The whole word, without case, accents, stretched letters or digits for letters. */
  plain: string;
  spelling: string;
  kind: WordKind;
}

/** A spelling, whatever stands round it. The numbers are sets of languages, a bit for each. */
interface Reading extends Word {
  stopIn: number;
  weakIn: number;
  pointsTo: number;
}

const READINGS_KEPT = 40_000;
const LONGEST_WORD = 40;
const NOT_WORDS = /\b(?:https?:\/\/|www\.)\S+|(?<![\w:]):[a-z][a-z\d_+-]{1,30}:(?![\w:])/gi;
const CONTRACTED_NOT = /\b(do|does|did|is|are|was|were|has|have|had|would|could|should|ca|wo)n['’`´]t\b|\b(does|did|is|ca|wo|could)nt\b/gi;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const WORD = /\d+(?:[.,]\d+)+|[\p{L}\p{N}][\p{L}\p{N}\p{Mn}\p{Mc}]*(?:[@$]+[\p{L}\p{N}]+)*(?:(?<=\b[cfCF])(?:\+\+|#))?/gu;
const INVISIBLE = /[\u00ad\u200b-\u200d\u2060]|\ufe0e|\ufe0f/g;
const NUMBER = /^\d[\d.,]*(?:k|m|e|h\d*|g|x|er|ere|eme|st|nd|rd|th|ans?|km|kg|cm|mm|ms|[gmt][ob]|fps|min)?$/;
const LETTER_FOR: Record<string, string> = { 0: 'o', 1: 'i', 3: 'e', 4: 'a', 5: 's', 7: 't', '@': 'a', $: 's' };
const LIGATURES: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss' };

function languagesBy(wordsIn: (language: (typeof LANGUAGES)[number]) => string[]): Map<string, number> {
  const sets = new Map<string, number>();
  for (const [index, language] of LANGUAGES.entries()) for (const word of wordsIn(language)) sets.set(word, (sets.get(word) ?? 0) | (1 << index));
  return sets;
}

const STOP = languagesBy(({ stop }) => stop);
const WEAK = languagesBy(({ weak }) => weak.flatMap((word) => (word.length > 3 ? [word, `${word}s`] : [word])));
const SHARED = languagesBy(({ shared }) => shared);
const UNSTRETCHED = new Map([...WEAK.keys(), ...STOP.keys()].map((word) => [squeeze(word), word]));
const termOf = (plain: string): string => (/\d$/.test(plain) ? plain : stem(plain));
const SAME_TERMS = new Map(SAME_WORDS.flatMap(([first = '', ...others]) => others.map((word) => [word, termOf(squeeze(first))])));
const readings = new Map<string, Reading>();

/** "b0ucl3" is a word, and "x64" and "3d" are not. A name such as "ps5" is changed too, but in the same way everywhere. */
function withLetters(word: string): string {
  if (!/[\d@$]/.test(word) || /[2689]|\d{3}/.test(word)) return word;
  const letters = word.replace(/[\d@$]/g, (sign) => LETTER_FOR[sign] ?? sign);
  return word.length > 3 || (word.length === 3 && /^\D\d\D$/.test(word)) || STOP.has(letters) || WEAK.has(letters) ? letters : word;
}

function read(spelling: string): Reading {
  const folded = spelling.normalize('NFKD').replace(/[\u0300-\u036f]/g, '').toLowerCase().replace(/[œæß]/g, (letter) => LIGATURES[letter] ?? letter);
  if (NUMBER.test(folded)) return { term: folded.replaceAll(',', '.'), plain: folded, spelling, kind: 'number', stopIn: 0, weakIn: 0, pointsTo: 0 };
  const lettered = withLetters(folded);
  const plain = /^[ivx]{2,3}$/.test(lettered) ? lettered : squeeze(lettered);
  const word = /(.)\1\1/.test(lettered) ? (UNSTRETCHED.get(plain) ?? lettered) : lettered;
  const [stopIn, weakIn] = [STOP.get(word) ?? 0, WEAK.get(word) ?? 0];
  const term = SAME_TERMS.get(word) ?? SAME_TERMS.get(word.replace(/s$/, '')) ?? termOf(plain);
  const isLaughter = /^(?:k{3,}|(?:ha|ah|hi|he){2,}h?)$/.test(lettered);
  const kind = isLaughter ? 'stop' : /^\d+$/.test(term) ? 'number' : plain.length === 1 && !UNSPACED.test(plain) && lettered.length === 1 ? 'weak' : 'strong';
  return { term, plain, spelling, kind, stopIn, weakIn, pointsTo: (stopIn | weakIn) & ~(SHARED.get(word) ?? 0) };
}

function readingOf(spelling: string): Reading {
  const known = readings.get(spelling);
  if (known) return known;
  if (readings.size >= READINGS_KEPT) readings.clear();
  // A copy, since a slice would keep its whole text in memory.
  const reading = read(Buffer.from(spelling).toString());
  readings.set(reading.spelling, reading);
  return reading;
}

/** Scripts that put no space between words are cut into overlapping pairs of characters. */
function pieces(run: string): string[] {
  const characters = [...run];
  return characters.length < 3 ? [run] : characters.slice(1).map((character, index) => `${characters[index]}${character}`);
}

/** The text that words are cut from. */
export function readable(text: string): string {
  return text.replace(INVISIBLE, '').replace(NOT_WORDS, ' ').replace(CONTRACTED_NOT, 'not');
}

function spellingsOf(expanded: string): string[] {
  const runs = expanded.match(WORD) ?? [];
  return (UNSPACED.test(expanded) ? runs.flatMap((run) => (UNSPACED.test(run) ? pieces(run) : run)) : runs).filter((run) => run.length <= LONGEST_WORD);
}

/** The words of a text in French, Portuguese or English, in order. Links and emoji are none. */
export function wordsOf(text: string): Word[] {
  const found = spellingsOf(readable(text)).map(readingOf);
  const votes = LANGUAGES.map((_, index) => found.reduce((count, { pointsTo }) => count + ((pointsTo >> index) & 1), 0));
  const most = Math.max(...votes);
  const likely = votes.reduce((set, count, index) => (count === most && most > 0 ? set | (1 << index) : set), 0);
  return found.map(({ term, plain, spelling, kind, stopIn, weakIn, pointsTo }) => {
    // "car" and "son" are words of grammar only among French ones. The shortest are so anywhere.
    const languages = likely | pointsTo | (plain.length <= 2 ? ~0 : 0);
    return { term, plain, spelling, kind: stopIn & languages ? 'stop' : weakIn & languages ? 'weak' : kind };
  });
}
