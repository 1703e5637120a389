import { IntList } from '../int-list.js';
import type { TitleIndex } from '../loops/title-index.js';
import { kindOf } from '../vocabulary.js';
import { GENERAL_WORDS } from '../word-lists.js';
import { wordsOf } from '../words.js';
import { ambientTerms } from './ambient.js';
import { Centres } from './centres.js';
import { labelOf } from './label.js';
import { addUp, lengthOf, sampleOf, unitVector, type Vector } from './vector.js';

// These were set on three labelled sets together: tweet89, TREC's tweets and Banking77.
/** The cosine from which a loop joins a subject, and from which two subjects are one. */
const JOINS_FROM = 0.16;
const MERGES_FROM = 0.35;
const ROUNDS = 3;
const CENTRE_TERMS = 30;
/** The weight of a word that is no subject, against another that is as rare. */
const AMBIENT_WEIGHT = 0.4;

/** A centre is worked out again when its subject has grown by this much, from so many of its loops. */
const GROWTH = 1.25;
const CENTRE_SAMPLE = 400;
const AMBIENT_SAMPLE = 20_000;
const GENERAL_TERMS = new Set(wordsOf(GENERAL_WORDS).map(({ term }) => term));

interface Subject {
  loops: number[];
  /** How many loops it had when its centre was worked out, and the length of their sum. */
  sizeThen: number;
  length: number;
}

/** Puts one source's loops into subjects. A loop goes by its first wording, so a title that is posted often does not weigh more. */
export class SubjectFinder {
  /** The subjects whose label may have changed, or which are gone. The caller clears it. */
  readonly touched = new Set<number>();
  private readonly loops: number[] = [];
  /** A loop's wording, plus one. */
  private readonly wordingOf = new IntList();
  private readonly subjectOf = new IntList();
  private readonly uses = new IntList();
  private readonly general = new Set<number>();
  private ambient = new Set<number>();
  private loopsAtSurvey = 0;
  private readonly subjects = new Map<number, Subject>();
  private readonly centres = new Centres();

  constructor(
    private readonly index: TitleIndex,
    private readonly nextId: () => number,
  ) {}

  get size(): number {
    return this.loops.length;
  }

  /** Add all the loops at hand before placing any. One that was placed in an earlier run comes with its subject. */
  add(loop: number, wording: number, subject?: number): void {
    if (this.wordingOf.at(loop)) return;
    this.loops.push(loop);
    this.wordingOf.set(loop, wording + 1);
    const { vocabulary } = this.index;
    for (const code of this.index.codesOf(wording)) if (GENERAL_TERMS.has(vocabulary.term(code))) this.general.add(vocabulary.termId(code));
    for (const term of this.termsOf(loop)) this.uses.add(term, 1);
    if (subject) this.enter(loop, subject);
  }

  /** To be called once the loops of earlier runs are added. */
  resume(): void {
    this.survey();
    for (const id of this.subjects.keys()) this.recentre(id);
    this.touched.clear();
  }

  /** The loop's subject, which is found or founded if it has none yet. */
  place(loop: number): number {
    if (this.subjectOf.at(loop)) return this.subjectOf.at(loop);
    if (this.size >= GROWTH * this.loopsAtSurvey) this.survey();
    const { subject, cosine } = this.centres.nearest(this.vectorOf(loop));
    const id = cosine >= JOINS_FROM ? subject : this.nextId();
    this.enter(loop, id);
    this.recentreIfGrown(id);
    return id;
  }

  /** Mends what the order of arrival got wrong, and gives the loops that moved. A subject that takes in a smaller one keeps its id. */
  refine(): { loop: number; subject: number }[] {
    const before = this.loops.map((loop) => this.subjectOf.at(loop));
    this.survey();
    for (let round = 0; round < ROUNDS; round++) {
      this.regroup();
      this.merge();
      this.regroup();
      this.reassign();
    }
    this.regroup();
    return this.loops.flatMap((loop, at) => (this.subjectOf.at(loop) === before[at] ? [] : [{ loop, subject: this.subjectOf.at(loop) }]));
  }

  /** Empty where its titles have no telling word, and undefined for a subject that is gone. */
  label(id: number): string | undefined {
    const subject = this.subjects.get(id);
    return subject && labelOf(this.centres.get(id), sampleOf(subject.loops, CENTRE_SAMPLE).map((loop) => this.index.codesOf(this.wordingOf.at(loop) - 1)), this.index.vocabulary);
  }

  private termsOf(loop: number): number[] {
    const strong = this.index.codesOf(this.wordingOf.at(loop) - 1).filter((code) => kindOf(code) === 'strong');
    return strong.map((code) => this.index.vocabulary.termId(code));
  }

  /** The root softens the usual inverse frequency, under which a large subject's own name would weigh least. */
  private vectorOf(loop: number): Vector {
    return unitVector(this.termsOf(loop), (term) => Math.sqrt(Math.log(1 + this.size / this.uses.at(term))) * (this.ambient.has(term) || this.general.has(term) ? AMBIENT_WEIGHT : 1));
  }

  private survey(): void {
    this.ambient = ambientTerms(sampleOf(this.loops, AMBIENT_SAMPLE).map((loop) => this.termsOf(loop)));
    this.loopsAtSurvey = this.size;
  }

  private enter(loop: number, id: number): void {
    this.subjectOf.set(loop, id);
    const subject = this.subjects.get(id) ?? { loops: [], sizeThen: 0, length: 0 };
    this.subjects.set(id, subject);
    subject.loops.push(loop);
  }

  private recentreIfGrown(id: number): void {
    const subject = this.subjects.get(id);
    if (subject && subject.loops.length >= GROWTH * subject.sizeThen) this.recentre(id);
  }

  private recentre(id: number): void {
    const subject = this.subjects.get(id);
    this.touched.add(id);
    if (!subject?.loops.length) {
      this.subjects.delete(id);
      return this.centres.delete(id);
    }
    const sample = sampleOf(subject.loops, CENTRE_SAMPLE);
    const total = addUp(sample.map((loop) => this.vectorOf(loop)));
    const length = lengthOf(total.values());
    const top = [...total].sort((a, b) => b[1] - a[1]).slice(0, CENTRE_TERMS);
    subject.sizeThen = subject.loops.length;
    subject.length = (length * subject.loops.length) / sample.length;
    this.centres.set(id, { terms: top.map(([term]) => term), weights: top.map(([, weight]) => weight / length) });
  }

  /** Makes the subjects and their centres agree with where each loop is. */
  private regroup(): void {
    for (const subject of this.subjects.values()) subject.loops = [];
    for (const loop of this.loops) this.enter(loop, this.subjectOf.at(loop));
    for (const id of [...this.subjects.keys()]) this.recentre(id);
  }

  private merge(): void {
    for (const [id, subject] of [...this.subjects].sort((a, b) => a[1].loops.length - b[1].loops.length)) {
      if (!this.subjects.has(id)) continue;
      const { subject: other, cosine } = this.centres.nearest(this.centres.get(id), id);
      const its = this.subjects.get(other);
      if (!its || cosine < (subject.loops.length === 1 ? JOINS_FROM : MERGES_FROM)) continue;
      const [kept, emptied, source] = its.loops.length >= subject.loops.length ? [other, id, subject] : [id, other, its];
      for (const loop of source.loops.splice(0)) this.enter(loop, kept);
      this.recentre(emptied);
      this.recentreIfGrown(kept);
    }
  }

  private reassign(): void {
    for (const loop of this.loops) {
      const id = this.subjectOf.at(loop);
      const { length, loops } = this.subjects.get(id) ?? { length: 0, loops: [] };
      if (loops.length === 1) continue;
      const { subject, cosine, ownCosine } = this.centres.nearest(this.vectorOf(loop), id);
      // A loop is part of its own subject's centre, so it is taken out of it before the two are compared.
      const dot = ownCosine * length;
      const toOthers = Math.max(dot - 1, 0) / Math.sqrt(Math.max(length ** 2 - 2 * dot + 1, 1e-6));
      if (toOthers < Math.max(cosine, JOINS_FROM)) this.subjectOf.set(loop, cosine >= JOINS_FROM ? subject : this.nextId());
    }
  }
}
