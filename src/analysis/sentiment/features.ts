import { mix } from './tokens.js';
import type { Word } from './vocabulary.js';

/** The models learn from texts of up to about this many tokens. A longer one counts as its average stretch of this length. */
const USUAL_LENGTH = 30;
/** In features. Without it, a text of one word would rest wholly on that word. */
const SHORT_TEXT_DAMPING = 20;
const NEGATION_REACH = 3;
const NEGATED = 0x6e6f74;

/** One text as numbers. The same object is filled again for each text, since training does so millions of times. */
export class Features {
  /** Hashes of runs of letters up to `runCount`, then of words, pairs of words and negated words up to `count`. */
  hashes = new Int32Array(1024);
  runCount = 0;
  count = 0;
  /** What each of them is worth. */
  value = 0;

  /** A scorer asks only for what depends on a word's neighbours, since it knows the sum of the rest for each word. */
  read(words: Word[], wanted: 'all' | 'context' = 'all'): this {
    const allRuns = words.reduce((sum, word) => sum + word.runCount, 0);
    const most = allRuns + words.length * 3 + 1;
    if (most > this.hashes.length) this.hashes = new Int32Array(most * 2);
    const { hashes } = this;
    let count = 0;
    let previous = 0;
    let reach = 0;
    if (wanted === 'all') for (const word of words) for (let at = 0; at < word.runs.length; at++) hashes[count++] = word.runs[at] ?? 0;
    this.runCount = count;
    for (const { hash, role } of words) {
      if (wanted === 'all') hashes[count++] = hash;
      hashes[count++] = mix(previous, hash);
      if (role === 'word' && reach > 0) hashes[count++] = mix(NEGATED, hash);
      reach = reachAfter(role, reach);
      previous = hash;
    }
    hashes[count++] = mix(previous, 0);
    this.count = count;
    this.value = Math.sqrt(shareOf(words) / (count + (wanted === 'all' ? 0 : allRuns + words.length) + SHORT_TEXT_DAMPING));
    return this;
  }
}

export const shareOf = (words: Word[]): number => Math.min(1, USUAL_LENGTH / words.length);

/** How many more words are negated after one with this role. */
export function reachAfter(role: Word['role'], reach: number): number {
  return role === 'word' ? reach - 1 : role === 'pause' || role === 'contrast' ? 0 : NEGATION_REACH;
}
