import { sum } from '../../model/numbers.js';
import { fold } from '../../model/text.js';
import { IntList } from '../int-list.js';
import { isTelling, titleWords, withLead, type TopicText } from '../wording.js';
import { likeness, type Likeness } from './likeness.js';
import type { Weighed } from './matching.js';
import type { TitleIndex } from './title-index.js';

const CANDIDATES = 8;
/** A newcomer must be near a loop's first wordings too, on average, or the loop would drift from one title to the next. */
const FOUNDERS = 5;
const NEAR_FOUNDERS = 0.43;
/** So close to one wording, it is a copy of it, wherever that stands in its loop. */
const COPY = 0.9;
/** Words that this many other titles complete in other ways are a template, unless they are so many that the score reaches `upTo`. */
const TEMPLATE = { otherFillers: 2, searched: 12, upTo: 0.68 };
/** A title's only telling word says little where this many titles hold it: "Android problem". */
const COMMON_WORD = 10;

/** A topic's places in the index: its title, its title with the start of its first post, or both. */
export interface Wordings {
  title?: number;
  fuller?: number;
}

/** Puts one source's topics into loops. A loop never merges with another or splits, which keeps its id stable. */
export class LoopFinder {
  private readonly loopOf = new IntList();
  /** Each loop's founders are a chain. Links are wordings plus one, so that 0 ends it. */
  private readonly lastFounder = new IntList();
  private readonly founderBefore = new IntList();
  /** For a wording that rests on a first post, its title's own term: first posts may be a form that everyone fills in. */
  private readonly titleTerms = new Map<number, string>();

  constructor(private readonly index: TitleIndex) {}

  /** Add all the topics at hand before finding any, so that each is judged knowing the others' words. */
  add({ title, lead }: TopicText): Wordings {
    const words = titleWords(title);
    const telling = words.filter(isTelling);
    const withPost = lead ? withLead(words, lead) : [];
    if (withPost.filter(isTelling).length <= telling.length) return { title: this.index.add(words, fold(title)) };
    const fuller = this.index.add(withPost, '');
    if (!telling[0]) return { fuller };
    this.titleTerms.set(fuller, telling[0].term);
    return { title: this.index.add(words, ''), fuller };
  }

  /** The loop that a topic belongs in, if there is one. */
  find({ title, fuller }: Wordings): number | undefined {
    const isVague = title !== undefined && fuller !== undefined && this.index.wordsOf(title).some((word) => isTelling(word) && word.uses >= COMMON_WORD);
    const wordings = [isVague ? undefined : title, fuller].filter((wording) => wording !== undefined);
    for (const wording of wordings) {
      const loop = this.loopOf.at(wording) || this.nearest(wording);
      if (loop) return loop;
    }
    return undefined;
  }

  place({ title, fuller }: Wordings, loop: number): void {
    for (const wording of [title, fuller]) {
      if (wording === undefined || this.loopOf.at(wording)) continue;
      this.loopOf.set(wording, loop);
      if (this.founders(loop).length === FOUNDERS) continue;
      this.founderBefore.set(wording, this.lastFounder.at(loop));
      this.lastFounder.set(loop, wording + 1);
    }
  }

  private founders(loop: number): number[] {
    const founders = [];
    for (let link = this.lastFounder.at(loop); link; link = this.founderBefore.at(link - 1)) founders.push(link - 1);
    return founders;
  }

  private isTemplate(wording: number, words: Weighed[], other: number, { shared }: Likeness): boolean {
    const used = new Set([...words, ...this.index.wordsOf(other)].map(({ term }) => term));
    let fillers = 0;
    for (const third of this.index.candidates(wording, TEMPLATE.searched, (one) => one !== other)) {
      const its = this.index.wordsOf(third);
      const alike = likeness(words, its);
      const filler = its.filter((word) => isTelling(word) && !used.has(word.term));
      if (!alike.isSwap || filler.length === 0 || alike.shared.join() !== shared.join()) continue;
      for (const { term } of filler) used.add(term);
      fillers++;
    }
    return fillers >= TEMPLATE.otherFillers;
  }

  private fitsTitle(wording: number, others: Weighed[]): boolean {
    const term = this.titleTerms.get(wording);
    return term === undefined || others.some((word) => word.term === term);
  }

  /** A short title is far from its own first post, so only founders of the same kind as the match are asked. */
  private isNearFounders(words: Weighed[], other: number): boolean {
    const isKin = (founder: number): boolean => this.titleTerms.has(founder) === this.titleTerms.has(other);
    const founders = this.founders(this.loopOf.at(other)).filter(isKin);
    return sum(founders.map((founder) => likeness(words, this.index.wordsOf(founder)).score)) >= NEAR_FOUNDERS * founders.length;
  }

  private nearest(wording: number): number | undefined {
    const words = this.index.wordsOf(wording);
    const matches = this.index
      .candidates(wording, CANDIDATES, (other) => this.loopOf.at(other) > 0)
      .map((other) => {
        const its = this.index.wordsOf(other);
        return { other, its, alike: likeness(words, its) };
      })
      .filter(({ other, its, alike }) => alike.same && this.fitsTitle(wording, its) && this.fitsTitle(other, words))
      .sort((a, b) => b.alike.score - a.alike.score);
    const found = matches.find(({ other, alike }) => {
      if (alike.isSwap && alike.score < TEMPLATE.upTo && this.isTemplate(wording, words, other, alike)) return false;
      return alike.score >= COPY || this.isNearFounders(words, other);
    });
    return found && this.loopOf.at(found.other);
  }
}
