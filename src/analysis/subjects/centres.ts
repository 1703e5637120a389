import type { Vector } from './vector.js';

/** A term leads only to the subjects that it weighs most in, which keeps the cost of a search flat. */
const SUBJECTS_PER_TERM = 64;

/** The centres of a source's subjects, found by their terms. */
export class Centres {
  private readonly byTerm = new Map<number, { subjects: number[]; weights: number[] }>();
  private readonly centres = new Map<number, Vector>();
  private scores = new Float64Array(1024);

  get(subject: number): Vector {
    return this.centres.get(subject) ?? { terms: [], weights: [] };
  }

  delete(subject: number): void {
    for (const term of this.get(subject).terms) {
      const list = this.byTerm.get(term);
      const at = list?.subjects.indexOf(subject) ?? -1;
      if (at < 0) continue;
      list?.subjects.splice(at, 1);
      list?.weights.splice(at, 1);
    }
    this.centres.delete(subject);
  }

  set(subject: number, centre: Vector): void {
    this.delete(subject);
    this.centres.set(subject, centre);
    if (subject >= this.scores.length) this.scores = new Float64Array(2 * subject);
    centre.terms.forEach((term, index) => {
      const weight = centre.weights[index] ?? 0;
      const list = this.byTerm.get(term) ?? { subjects: [], weights: [] };
      this.byTerm.set(term, list);
      let at = list.subjects.length;
      if (at === SUBJECTS_PER_TERM) {
        at = list.weights.reduce((weakest, other, place) => (other < (list.weights[weakest] ?? 0) ? place : weakest), 0);
        if ((list.weights[at] ?? 0) > weight) return;
      }
      list.subjects[at] = subject;
      list.weights[at] = weight;
    });
  }

  /** The subject whose centre is nearest, other than `own`, with the cosine to each of the two. The subject is 0 where none shares a term. */
  nearest({ terms, weights }: Vector, own = 0): { subject: number; cosine: number; ownCosine: number } {
    const { scores } = this;
    const met: number[] = [];
    terms.forEach((term, index) => {
      const weight = weights[index] ?? 0;
      const list = this.byTerm.get(term);
      for (let at = 0; list && at < list.subjects.length; at++) {
        const subject = list.subjects[at] ?? 0;
        if (scores[subject] === 0) met.push(subject);
        scores[subject] = (scores[subject] ?? 0) + weight * (list.weights[at] ?? 0);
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
