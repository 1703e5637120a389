import { reachAfter, shareOf } from './features.js';
import { mix } from './tokens.js';
import type { Word } from './vocabulary.js';
import type { WordList } from './word-list.js';

const BEFORE_CONTRAST = 0.5;
const SIEVE_MASK = 2 ** 20 - 1;

/** The places in a text that may matter to a word list. Most words are in none, and are passed over. */
function marksOf(words: Word[], sieve: Uint8Array): number[] {
  const mayBeListed = (hash: number): boolean => ((sieve[(hash & SIEVE_MASK) >> 3] ?? 0) & (1 << (hash & 7))) !== 0;
  const marks: number[] = [];
  for (let at = 0; at < words.length; at++) {
    const { hash, role, scores } = words[at] as Word;
    const pair = mix(hash, hashAt(words, at + 1));
    if (scores || role !== 'word' || mayBeListed(pair) || mayBeListed(mix(pair, hashAt(words, at + 2)))) marks.push(at);
  }
  return marks;
}

const hashAt = (words: Word[], at: number): number => (at < words.length ? (words[at] as Word).hash : 0);

/** Sums of one list's scores: positive, negative, then both again where they are negated. */
function sums(words: Word[], marks: number[], contrast: number, list: WordList, index: number): number[] {
  const found = [0, 0, 0, 0];
  let next = 0;
  let reach = 0;
  for (const start of marks) {
    if (start < next) continue;
    const word = words[start] as Word;
    const isNegated = reach > start - next;
    const pair = mix(word.hash, hashAt(words, start + 1));
    const ofThree = list.get(mix(pair, hashAt(words, start + 2)));
    const ofTwo = list.get(pair);
    const score = ofThree ?? ofTwo ?? word.scores?.[index] ?? 0;
    const length = ofThree !== undefined ? 3 : ofTwo !== undefined ? 2 : 1;
    reach = length > 1 ? 0 : reachAfter(word.role, reach - (start - next));
    next = start + length;
    if (score === 0) continue;
    const slot = Number(score < 0) + (isNegated || words[next]?.role === 'negates both' ? 2 : 0);
    found[slot] = (found[slot] ?? 0) + ((score * score) / 4) * (next <= contrast ? BEFORE_CONTRAST : 1);
  }
  return found;
}

/** Gives a constant, then what each word list finds. Unlike a single word's weight, this carries over to words that no example had. */
export function tallier(lists: WordList[]): (words: Word[]) => number[] {
  const sieve = new Uint8Array((SIEVE_MASK + 1) / 8);
  for (const hash of lists.flatMap((list) => [...list.keys()])) sieve[(hash & SIEVE_MASK) >> 3] = (sieve[(hash & SIEVE_MASK) >> 3] ?? 0) | (1 << (hash & 7));
  return (words) => {
    const share = shareOf(words);
    const marks = marksOf(words, sieve);
    const contrast = marks.findLast((at) => words[at]?.role === 'contrast') ?? -1;
    const tallies = [1];
    lists.forEach((list, index) => {
      const [good = 0, bad = 0, notGood = 0, notBad = 0] = sums(words, marks, contrast, list, index).map((sum) => sum * share);
      const balance = good - bad - notGood + notBad / 2;
      for (const sum of [good, bad, notGood, notBad, Math.max(balance, 0), Math.max(-balance, 0)]) tallies.push(Math.log1p(sum));
    });
    return tallies;
  };
}
