import { IntList } from '../int-list.js';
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
const TWO_LABEL = { midpoint: -0.45, steepness: 2, trust: 3.5, doubt: 0.2 };
/** Such a text has had less proof asked of it, so it needs a clear leaning: a faint one is raised to this power, and stays neutral. */
const CLEAR_LEANING = 3;
/** Of a longer text, the start and the end are read: that is where people say what they think. */
const LONGEST_TEXT = 1500;
const DECIMALS = 1e4;

/** Gives the `prob_pos` of some prose. */
export type Scorer = (text: string) => number;

function weightOf(hashed: Int8Array, hashes: Int32Array, count: number): number {
  const mask = hashed.length - 1;
  let sum = 0;
  for (let at = 0; at < count; at++) sum += hashed[(hashes[at] as number) & mask] as number;
  return sum;
}

/** By head, the weights of each word and of its runs of letters, added up once. They lie side by side, which spares cache misses. */
class WordWeights {
  private readonly sums = new IntList();

  constructor(private readonly heads: Head[]) {}

  get words(): number {
    return this.sums.length / this.heads.length;
  }

  of(words: Word[]): number[] {
    const { heads, sums } = this;
    for (const word of words) {
      if (word.slot >= 0) continue;
      word.slot = sums.length;
      for (const { hashed } of heads) sums.push(word.runs.reduce((sum, run) => sum + (hashed[run & (hashed.length - 1)] ?? 0), hashed[word.hash & (hashed.length - 1)] ?? 0));
    }
    const values = sums.view();
    return heads.map((_, head) => {
      let total = 0;
      for (let at = 0; at < words.length; at++) total += values[(words[at] as Word).slot + head] as number;
      return total;
    });
  }
}

/** The leaning says which side of 0.5 a text is on. How far it goes depends on whether the text states that opinion at all. */
function probPos([polarity = 0, positive, negative, twoLabel]: number[]): number {
  if (positive === undefined || negative === undefined) return sigmoid(polarity);
  const likeness = twoLabel === undefined ? 0 : sigmoid(TWO_LABEL.steepness * (twoLabel - TWO_LABEL.midpoint));
  const leaning = polarity + SECOND_OPINION * (positive - negative) * (1 - likeness);
  const opinion = (leaning > 0 ? positive : negative) + (twoLabel === undefined ? 0 : TWO_LABEL.trust * likeness ** 2 - TWO_LABEL.doubt);
  const offCentre = sigmoid(leaning) - 0.5;
  const clarity = Math.abs(2 * offCentre) ** (CLEAR_LEANING * likeness);
  return 0.5 + offCentre * (LEAST_KEPT + (1 - LEAST_KEPT) * clarity * sigmoid(OPINION.steepness * (opinion - OPINION.midpoint)));
}

export function scorerOf({ lang, lists, heads: all }: Model): Scorer {
  const [features, heads] = [new Features(), all.filter((head) => head !== undefined)];
  let [read, weights] = [wordReader(lang, lists), new WordWeights(heads)];
  const talliesOf = tallier(lists);
  return (text) => {
    if (weights.words > WORDS_KEPT) [read, weights] = [wordReader(lang, lists), new WordWeights(heads)];
    const words = read(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT / 2)}\n${text.slice(-LONGEST_TEXT / 2)}` : text);
    if (words.length === 0) return 0.5;
    const ofWords = weights.of(words);
    const { hashes, count, value } = features.read(words, 'context');
    const found = talliesOf(words);
    const margins = heads.map(({ hashed, scale, tallies }, index) => {
      const sum = (ofWords[index] ?? 0) + weightOf(hashed, hashes, count);
      return tallies.reduce((total, weight, at) => total + weight * (found[at] ?? 0), sum * scale * value);
    });
    return Math.round(probPos(margins) * DECIMALS) / DECIMALS;
  };
}
