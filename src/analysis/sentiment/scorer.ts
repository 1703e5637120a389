import { Features } from './features.js';
import { sigmoid } from './logistic.js';
import type { Head, Model } from './model.js';
import { tallier } from './tallies.js';
import { wordReader, type Word } from './vocabulary.js';

const WORDS_KEPT = 100_000;
/** Of a text with no opinion, this share of its leaning is left: enough to rank it, too little to leave 0.45 to 0.55. */
const LEAST_KEPT = 0.08;
/** The margin at which half of the rest is kept, and how sharply that changes. */
const OPINION = { midpoint: -0.05, steepness: 6 };
/** How much the heads that know neutral texts say in the leaning. */
const SECOND_OPINION = 0.5;
/** A text like those of the two-label sets is left to `polarity`, which learnt from them. Any other needs a little more proof, since those sets taught it to see opinions in facts. */
const TWO_LABEL = { midpoint: -0.45, steepness: 2, trust: 4, doubt: 0.2 };
/** Of a longer text, the start and the end are read: that is where people say what they think. */
const LONGEST_TEXT = 1500;
const DECIMALS = 1e4;

/** Gives the `prob_pos` of some prose. */
export type Scorer = (text: string) => number;

function weightOf(hashed: Int8Array, hashes: Int32Array, count: number): number {
  const mask = hashed.length - 1;
  let sum = 0;
  for (let at = 0; at < count; at++) sum += hashed[(hashes[at] ?? 0) & mask] ?? 0;
  return sum;
}

function runWeightsOf(words: Word[], heads: Head[]): number[] {
  const sums = heads.map(() => 0);
  for (const word of words) {
    const weights = (word.runWeights ??= heads.map(({ hashed }) => word.runs.reduce((sum, run) => sum + (hashed[run & (hashed.length - 1)] ?? 0), 0)));
    for (let at = 0; at < sums.length; at++) sums[at] = (sums[at] ?? 0) + (weights[at] ?? 0);
  }
  return sums;
}

/** The leaning says which side of 0.5 a text is on. How far it goes depends on whether the text states that opinion at all. */
function probPos([polarity = 0, positive, negative, twoLabel]: number[]): number {
  if (positive === undefined || negative === undefined) return sigmoid(polarity);
  const likeness = twoLabel === undefined ? 0 : sigmoid(TWO_LABEL.steepness * (twoLabel - TWO_LABEL.midpoint));
  const leaning = polarity + SECOND_OPINION * (positive - negative) * (1 - likeness);
  const opinion = (leaning > 0 ? positive : negative) + (twoLabel === undefined ? 0 : TWO_LABEL.trust * likeness ** 2 - TWO_LABEL.doubt);
  const kept = LEAST_KEPT + (1 - LEAST_KEPT) * sigmoid(OPINION.steepness * (opinion - OPINION.midpoint));
  return 0.5 + (sigmoid(leaning) - 0.5) * kept;
}

export function scorerOf({ lang, lists, heads: all }: Model): Scorer {
  const [read, features, heads] = [wordReader(lang, lists, WORDS_KEPT), new Features(), all.filter((head) => head !== undefined)];
  const talliesOf = tallier(lists);
  return (text) => {
    const words = read(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT / 2)}\n${text.slice(-LONGEST_TEXT / 2)}` : text);
    if (words.length === 0) return 0.5;
    const ofRuns = runWeightsOf(words, heads);
    const { hashes, count, value } = features.read(words, 'without runs');
    const found = talliesOf(words);
    const margins = heads.map(({ hashed, scale, tallies }, index) => {
      const sum = (ofRuns[index] ?? 0) + weightOf(hashed, hashes, count);
      return tallies.reduce((total, weight, at) => total + weight * (found[at] ?? 0), sum * scale * value);
    });
    return Math.round(probPos(margins) * DECIMALS) / DECIMALS;
  };
}
