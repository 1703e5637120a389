import { isTelling } from '../wording.js';
import type { WordKind } from '../words.js';
import { contradict } from './contradiction.js';
import { Matching, type Weighed } from './matching.js';

// These were set on the training half of the STS Benchmark, and by reading a forum's loops.
const KIND_WEIGHTS: Record<WordKind, number> = { strong: 1, number: 0.9, weak: 0.35, stop: 0.1 };
/** A small source is taken for part of a larger one, or any word that came twice would count as common. */
const UNSEEN_TITLES = 500;
/** What the larger and the smaller remainder cost. A word put in place of another costs both, and an added word only the first. */
const COSTS = { more: 0.6, less: 0.8, tags: 0.6 };
/** Paid once if any telling word differs, so that short titles of common words must agree in full. */
const COST_OF_DIFFERING = 1.2;
/** How many telling words two titles must share for a word to be added, or swapped. In a swap, other words count half. */
const GROUND = { added: 2, swapped: 3 };
const SAME_FROM = 0.48;
const SAME_BY_ONE_WORD_FROM = 0.8;
/** A word that is matched less surely than this counts as differing. */
export const MATCHED = 0.65;

export interface Likeness {
  /** From 0 to 1. */
  score: number;
  /** The two titles say the same thing, unless they turn out to share a template. */
  same: boolean;
  /** Each title has a telling word that the other lacks: a detail has changed, or a template's slot. */
  isSwap: boolean;
  /** The first title's strong terms that the second has too. */
  shared: string[];
}

/** 1 for a rare telling word. */
export function weightOf(kind: WordKind, uses: number, titles: number): number {
  const rarity = Math.log((titles + UNSEEN_TITLES) / (uses + 1)) / Math.log((titles + UNSEEN_TITLES) / 3);
  return KIND_WEIGHTS[kind] * Math.min(rarity, 1);
}

function remainder(words: Weighed[], matched: number[]): { weight: number; tags: number; telling: number } {
  const left = { weight: 0, tags: 0, telling: 0 };
  words.forEach((word, index) => {
    const match = matched[index] ?? 0;
    if (!word.tagged) left.weight += word.weight * (1 - match);
    else if (word.kind === 'strong' && !match) left.tags += word.weight;
    if (isTelling(word) && match < MATCHED) left.telling++;
  });
  return left;
}

/** The weight of what two titles share, against that of what they do not. */
export function likeness(a: Weighed[], b: Weighed[]): Likeness {
  const matching = new Matching(a, b);
  const [restA, restB] = [remainder(a, matching.ofA), remainder(b, matching.ofB)];
  // A tag costs nothing, unless the other title has another: "[iOS]" and "[Android]".
  const tags = Math.min(restA.tags, restB.tags);
  const differs = restA.telling + restB.telling > 0;
  const isSwap = (restA.telling > 0 && restB.telling > 0) || tags > 0;
  const apart = COSTS.more * Math.max(restA.weight, restB.weight) + COSTS.less * Math.min(restA.weight, restB.weight) + COSTS.tags * tags + (differs ? COST_OF_DIFFERING : 0);
  const score = matching.weight / (matching.weight + apart) || 0;

  const common = a.filter((word, index) => word.kind !== 'stop' && matching.ofA[index]);
  const shared = common.filter(({ kind }) => kind === 'strong').map(({ term }) => term);
  const hasGround = isSwap ? (shared.length + common.length) / 2 >= GROUND.swapped : !differs || shared.length >= GROUND.added;
  return { score, same: hasGround && score >= (shared.length < 2 ? SAME_BY_ONE_WORD_FROM : SAME_FROM) && !contradict(a, b), isSwap, shared };
}
