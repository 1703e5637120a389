import { Features, talliesOf } from './features.js';
import { sigmoid } from './logistic.js';
import type { Model } from './model.js';
import { wordReader } from './vocabulary.js';

const WORDS_KEPT = 100_000;
/** Of a text with no opinion, this share of its leaning is left: enough to rank it, too little to leave 0.45 to 0.55. */
const LEAST_KEPT = 0.08;
/** The margin at which half of the rest is kept, and how sharply that changes. */
const OPINION = { midpoint: -0.05, steepness: 6 };
/** How much the heads that know neutral texts say in the leaning. */
const SECOND_OPINION = 0.5;
/** A text like those of the two-label sets is left to `polarity`, which learnt from them. Any other needs a little more proof, since those sets taught it to see opinions in facts. */
const TWO_LABEL = { midpoint: -0.45, steepness: 2, trust: 4, doubt: 0.2 };
const DECIMALS = 1e4;

/** Gives the `prob_pos` of some prose. */
export type Scorer = (text: string) => number;

function weightOf(hashed: Int8Array, hashes: ArrayLike<number>, count: number): number {
  const mask = hashed.length - 1;
  let sum = 0;
  for (let at = 0; at < count; at++) sum += hashed[(hashes[at] ?? 0) & mask] ?? 0;
  return sum;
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
  return (text) => {
    const words = read(text);
    if (words.length === 0) return 0.5;
    for (const word of words) word.runWeights ??= heads.map(({ hashed }) => weightOf(hashed, word.runs, word.runs.length));
    const { hashes, count, value } = features.read(words, 'without runs');
    const found = talliesOf(words, lists);
    const margins = heads.map(({ hashed, scale, tallies }, index) => {
      const sum = words.reduce((total, { runWeights }) => total + (runWeights?.[index] ?? 0), weightOf(hashed, hashes, count));
      return tallies.reduce((total, weight, at) => total + weight * (found[at] ?? 0), sum * scale * value);
    });
    return Math.round(probPos(margins) * DECIMALS) / DECIMALS;
  };
}
