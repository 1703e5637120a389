/** Terms, each with its weight. */
export interface Vector {
  terms: number[];
  weights: number[];
}

export function lengthOf(weights: Iterable<number>): number {
  let squares = 0;
  for (const weight of weights) squares += weight * weight;
  return Math.sqrt(squares);
}

export function unitVector(terms: number[], weigh: (term: number) => number): Vector {
  const weights = terms.map(weigh);
  const length = lengthOf(weights);
  return { terms, weights: weights.map((weight) => weight / length) };
}

export function addUp(vectors: Vector[]): Map<number, number> {
  const total = new Map<number, number>();
  for (const { terms, weights } of vectors) terms.forEach((term, at) => total.set(term, (total.get(term) ?? 0) + (weights[at] ?? 0)));
  return total;
}

/** At most `size` items, evenly spread. */
export function sampleOf<Item>(items: Item[], size: number): Item[] {
  return items.length <= size ? items : Array.from({ length: size }, (_, at) => items[Math.floor((at * items.length) / size)] as Item);
}
