import { squeeze } from '../stem.js';
import type { TitleWord } from '../wording.js';
import { rootLikeness, typoLikeness } from './spelling.js';

/** Two words that are each in this many titles are both real, however alike they look. */
const ESTABLISHED = 4;

/** A word of a title, with what the source knows of it. */
export interface Weighed extends Omit<TitleWord, 'spelling'> {
  /** How many differently worded titles hold its term. */
  uses: number;
  weight: number;
}

function wordLikeness(a: Weighed, b: Weighed): number {
  if (a.kind === 'number' || b.kind === 'number' || a.names || b.names || (a.kind !== 'strong' && b.kind !== 'strong')) return 0;
  const root = a.kind === b.kind ? rootLikeness(a.term, b.term) : 0;
  const areReal = Math.min(a.uses, b.uses) >= ESTABLISHED;
  return Math.max(root, typoLikeness(a.plain, b.plain) * (areReal ? 0.4 : 1));
}

/** How far each word of two titles has a match in the other, and the weight of what they share. */
export class Matching {
  readonly ofA: number[];
  readonly ofB: number[];
  weight = 0;

  constructor(a: Weighed[], b: Weighed[]) {
    this.ofA = a.map(() => 0);
    this.ofB = b.map(() => 0);
    this.pair(a, b, (x, y) => Number(x.term === y.term));
    this.join(a, b, this.ofA, this.ofB);
    this.join(b, a, this.ofB, this.ofA);
    this.pair(a, b, wordLikeness);
  }

  private pair(a: Weighed[], b: Weighed[], likeness: (x: Weighed, y: Weighed) => number): void {
    a.forEach((x, i) => {
      if (this.ofA[i]) return;
      let [best, at] = [0, -1];
      b.forEach((y, j) => {
        const found = best === 1 || this.ofB[j] ? 0 : likeness(x, y);
        if (found > best) [best, at] = [found, j];
      });
      const y = b[at];
      if (!y) return;
      this.ofA[i] = this.ofB[at] = best;
      this.weight += best * Math.min(x.weight, y.weight);
    });
  }

  /** One word written as two: "game cube". */
  private join(apart: Weighed[], together: Weighed[], ofApart: number[], ofTogether: number[]): void {
    together.forEach((whole, j) => {
      if (ofTogether[j] || whole.kind !== 'strong') return;
      const i = apart.findIndex(({ plain }, at) => {
        const next = apart[at + 1];
        return next && !(ofApart[at] && ofApart[at + 1]) && whole.plain.startsWith(plain) && (whole.plain === squeeze(plain + next.plain) || whole.term === plain + next.term);
      });
      if (i < 0) return;
      ofApart[i] = ofApart[i + 1] = ofTogether[j] = 1;
      this.weight += whole.weight;
    });
  }
}
