import { Lists } from '../lists.js';
import type { Vector } from './vector.js';

/** A term leads only to the subjects that it weighs most in, which keeps the cost of a search flat. */
const SUBJECTS_PER_TERM = 64;

/** The centres of a source's subjects, found by their terms. */
export class Centres {
  /** For each term, a subject and the term's weight in it, in turn. */
  private readonly byTerm = new Lists((length) => new Float64Array(length));
  private readonly centres = new Map<number, Vector>();
  private scores = new Float64Array(1024);

  get(subject: number): Vector {
    return this.centres.get(subject) ?? { terms: [], weights: [] };
  }

  private listOf(term: number): Float64Array {
    const start = this.byTerm.startOf(term);
    return this.byTerm.view().subarray(start, start + this.byTerm.lengthOf(term));
  }

  delete(subject: number): void {
    for (const term of this.get(subject).terms) {
      const at = this.listOf(term).findIndex((value, place) => value === subject && place % 2 === 0);
      if (at >= 0) this.byTerm.remove(term, at, 2);
    }
    this.centres.delete(subject);
  }

  set(subject: number, centre: Vector): void {
    this.delete(subject);
    this.centres.set(subject, centre);
    if (subject >= this.scores.length) this.scores = new Float64Array(2 * subject);
    centre.terms.forEach((term, index) => {
      const weight = centre.weights[index] ?? 0;
      if (this.byTerm.lengthOf(term) < 2 * SUBJECTS_PER_TERM) return [subject, weight].forEach((value) => this.byTerm.push(term, value));
      const list = this.listOf(term);
      let weakest = 1;
      for (let at = 3; at < list.length; at += 2) if ((list[at] as number) < (list[weakest] as number)) weakest = at;
      if ((list[weakest] as number) <= weight) list.set([subject, weight], weakest - 1);
    });
  }

  /** The subject whose centre is nearest, other than `own`, with the cosine to each of the two. The subject is 0 where none shares a term. */
  nearest({ terms, weights }: Vector, own = 0): { subject: number; cosine: number; ownCosine: number } {
    const { scores } = this;
    const lists = this.byTerm.view();
    const met: number[] = [];
    terms.forEach((term, index) => {
      const weight = weights[index] ?? 0;
      for (let at = this.byTerm.startOf(term), end = at + this.byTerm.lengthOf(term); at < end; at += 2) {
        const subject = (lists[at] as number) | 0;
        if (scores[subject] === 0) met.push(subject);
        scores[subject] = (scores[subject] ?? 0) + weight * (lists[at + 1] as number);
      }
    });
    const found = { subject: 0, cosine: 0, ownCosine: 0 };
    for (const subject of met) {
      const cosine = scores[subject] ?? 0;
      scores[subject] = 0;
      if (subject === own) found.ownCosine = cosine;
      else if (cosine > found.cosine) [found.subject, found.cosine] = [subject, cosine];
    }
    return found;
  }
}
