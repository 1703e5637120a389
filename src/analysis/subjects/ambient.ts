import { addUp, lengthOf, unitVector } from './vector.js';

const FEWEST_TITLES = 300;
const LEAST_SHARE = 0.04;
const LEAST_FOCUS = 1.5;

/** The mean cosine between two of the titles, leaving one term aside. */
function cohesion(titles: number[][], weigh: (term: number) => number, aside?: number): number {
  const vectors = titles.map((terms) => terms.filter((term) => term !== aside && weigh(term) > 0)).filter((terms) => terms.length > 0).map((terms) => unitVector(terms, weigh));
  const count = vectors.length;
  return count < 2 ? 0 : (lengthOf(addUp(vectors).values()) ** 2 - count) / (count * (count - 1));
}

/**
 * Terms that are frequent and yet no subject, such as the name of the product that a forum is about. Their titles have
 * hardly more else in common than any two titles.
 */
export function ambientTerms(titles: number[][]): Set<number> {
  if (titles.length < FEWEST_TITLES) return new Set();
  const holders = new Map<number, number[][]>();
  for (const terms of titles) for (const term of terms) (holders.get(term) ?? holders.set(term, []).get(term))?.push(terms);
  const weigh = (term: number): number => {
    const uses = holders.get(term)?.length ?? 0;
    return uses < 2 ? 0 : Math.log(1 + titles.length / uses);
  };
  const usual = cohesion(titles, weigh);
  return new Set([...holders].filter(([term, own]) => own.length > LEAST_SHARE * titles.length && cohesion(own, weigh, term) < LEAST_FOCUS * usual).map(([term]) => term));
}
