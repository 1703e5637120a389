import type { TitleWord } from '../wording.js';
import { joined, rootLikeness, typoLikeness } from './spelling.js';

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
    this.pairEqual(a, b);
    this.join(a, b, this.ofA, this.ofB);
    this.join(b, a, this.ofB, this.ofA);
    this.pairAlike(a, b);
  }

  /** Plain loops, since grouping spends most of its time here. */
  private pairEqual(a: Weighed[], b: Weighed[]): void {
    for (let i = 0; i < a.length; i++) {
      const x = a[i] as Weighed;
      let j = 0;
      while (j < b.length && ((b[j] as Weighed).term !== x.term || this.ofB[j])) j++;
      if (j === b.length) continue;
      this.ofA[i] = this.ofB[j] = 1;
      this.weight += Math.min(x.weight, (b[j] as Weighed).weight);
    }
  }

  private pairAlike(a: Weighed[], b: Weighed[]): void {
    for (let i = 0; i < a.length; i++) {
      if (this.ofA[i]) continue;
      const x = a[i] as Weighed;
      let best = 0;
      let at = -1;
      for (let j = 0; j < b.length && best < 1; j++) {
        const found = this.ofB[j] ? 0 : wordLikeness(x, b[j] as Weighed);
        if (found <= best) continue;
        best = found;
        at = j;
      }
      if (at < 0) continue;
      this.ofA[i] = this.ofB[at] = best;
      this.weight += best * Math.min(x.weight, (b[at] as Weighed).weight);
    }
  }

  /** One word written as two: "game cube". */
  private join(apart: Weighed[], together: Weighed[], ofApart: number[], ofTogether: number[]): void {
    together.forEach((whole, j) => {
      if (ofTogether[j] || whole.kind !== 'strong') return;
      const i = apart.findIndex(({ plain }, at) => {
        const next = apart[at + 1];
        return next && !(ofApart[at] && ofApart[at + 1]) && whole.plain.startsWith(plain) && (whole.plain === joined(plain, next.plain) || whole.term === plain + next.term);
      });
      if (i < 0) return;
      ofApart[i] = ofApart[i + 1] = ofTogether[j] = 1;
      this.weight += whole.weight;
    });
  }
}
