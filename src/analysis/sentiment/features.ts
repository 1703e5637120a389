import { mix } from './tokens.js';
import type { Word } from './vocabulary.js';
import type { WordList } from './word-list.js';

/** The models learn from texts of up to about this many tokens. A longer one counts as its average stretch of this length. */
const USUAL_LENGTH = 30;
/** In features. Without it, a text of one word would rest wholly on that word. */
const SHORT_TEXT_DAMPING = 20;
const NEGATION_REACH = 3;
const BEFORE_CONTRAST = 0.5;
const NEGATED = 0x6e6f74;
const TALLIES_PER_LIST = 6;

/** One text as numbers. The same object is filled again for each text, since training does so millions of times. */
export class Features {
  /** Hashes of runs of letters up to `runCount`, then of words, pairs of words and negated words up to `count`. */
  hashes = new Int32Array(1024);
  runCount = 0;
  count = 0;
  /** What each of them is worth. */
  value = 0;

  /** A scorer leaves the runs out, since it knows their sum for each word. */
  read(words: Word[], runs: 'with runs' | 'without runs' = 'with runs'): this {
    const allRuns = words.reduce((sum, word) => sum + word.runs.length, 0);
    const most = allRuns + words.length * 3 + 1;
    if (most > this.hashes.length) this.hashes = new Int32Array(most * 2);
    const { hashes } = this;
    let count = 0;
    let previous = 0;
    let reach = 0;
    if (runs === 'with runs') for (const word of words) for (let at = 0; at < word.runs.length; at++) hashes[count++] = word.runs[at] ?? 0;
    this.runCount = count;
    for (const { hash, role } of words) {
      hashes[count++] = hash;
      hashes[count++] = mix(previous, hash);
      if (role === 'word' && reach > 0) hashes[count++] = mix(NEGATED, hash);
      reach = reachAfter(role, reach);
      previous = hash;
    }
    hashes[count++] = mix(previous, 0);
    this.count = count;
    this.value = Math.sqrt(shareOf(words) / (allRuns + count - this.runCount + SHORT_TEXT_DAMPING));
    return this;
  }
}

const shareOf = (words: Word[]): number => Math.min(1, USUAL_LENGTH / words.length);

function reachAfter(role: Word['role'], reach: number): number {
  return role === 'word' ? reach - 1 : role === 'pause' || role === 'contrast' ? 0 : NEGATION_REACH;
}

/** Sums of scores: positive, negative, then both again where they are negated. */
function sums(words: Word[], list: WordList, index: number): number[] {
  const found = [0, 0, 0, 0];
  const contrast = words.findLastIndex(({ role }) => role === 'contrast');
  for (let at = 0, reach = 0; at < words.length; at++) {
    const word = words[at] as Word;
    const [start, isNegated] = [at, reach > 0];
    const pair = mix(word.hash, words[at + 1]?.hash ?? 0);
    const [ofThree, ofTwo] = [list.get(mix(pair, words[at + 2]?.hash ?? 0)), list.get(pair)];
    const score = ofThree ?? ofTwo ?? word.scores[index] ?? 0;
    at += ofThree !== undefined ? 2 : ofTwo !== undefined ? 1 : 0;
    reach = at > start ? 0 : reachAfter(word.role, reach);
    if (score === 0) continue;
    const slot = Number(score < 0) + (isNegated || words[at + 1]?.role === 'negates both' ? 2 : 0);
    found[slot] = (found[slot] ?? 0) + ((score * score) / 4) * (at < contrast ? BEFORE_CONTRAST : 1);
  }
  return found;
}

export const tallyCount = (lists: WordList[]): number => 1 + lists.length * TALLIES_PER_LIST;

/** A constant, then what each word list finds. Unlike a single word's weight, this carries over to words that no example had. */
export function talliesOf(words: Word[], lists: WordList[]): number[] {
  const share = shareOf(words);
  const tallies = [1];
  for (const [index, list] of lists.entries()) {
    const [good = 0, bad = 0, notGood = 0, notBad = 0] = sums(words, list, index).map((sum) => sum * share);
    const balance = good - bad - notGood + notBad / 2;
    for (const sum of [good, bad, notGood, notBad, Math.max(balance, 0), Math.max(-balance, 0)]) tallies.push(Math.log1p(sum));
  }
  return tallies;
}
