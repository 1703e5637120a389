import { hashOf, mix, spelling, tokensOf } from './tokens.js';

/** Scores from -4 to 4, by the hash of a word, a stem, or a phrase of two or three words. */
export type WordList = Map<number, number>;

const STEM_SEED = 0x5eed;
const SHORTEST_STEM = 2;
const LONGEST_PHRASE = 3;

/** `admir*` stands for every word that starts so. An entry that is no run of tokens is left out, as no text could match it. */
export function wordList(entries: Iterable<[term: string, score: number]>): WordList {
  const list: WordList = new Map();
  for (const [term, score] of entries) {
    const isStem = /^\p{L}+\*$/u.test(term);
    const tokens = tokensOf(term);
    const typed = term.toLowerCase().replace(/\s|\ufe0f/g, '');
    if (tokens.length > LONGEST_PHRASE || tokens.join('') + (isStem ? '*' : '') !== typed) continue;
    const hashes = tokens.map((token) => hashOf(spelling(token), isStem ? STEM_SEED : undefined));
    if (hashes.length && !/^\d+$/.test(typed)) list.set(hashes.reduce((phrase, word) => mix(phrase, word)), score);
  }
  return list;
}

/** By list. The word itself comes first, then its longest stem. It may be a hashtag, be stretched, or follow `l'`. */
export function scoresOfWord(lists: WordList[], word: string): number[] {
  const bare = word.replace(/^#|^(?:[cdjlmnst]|qu)'/, '');
  const keys: number[] = [];
  for (const form of new Set([word, bare, bare.replace(/(.)\1\1/g, '$1'), bare.replace(/(.)\1\1/g, '$1$1')])) {
    keys.push(hashOf(form));
    for (let length = form.length; length >= SHORTEST_STEM; length--) keys.push(hashOf(form, STEM_SEED, 0, length));
  }
  return lists.map((list) => list.get(keys.find((key) => list.has(key)) ?? NaN) ?? 0);
}
