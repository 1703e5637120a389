import { HashTable } from '../hash-table.js';
import { hash53 } from '../hash.js';
import { IntList } from '../int-list.js';
import { Lists } from '../lists.js';
import { isName, isTagged, isTarget, kindOf, Vocabulary, type Code } from '../vocabulary.js';
import type { TitleWord } from '../wording.js';
import { weightOf } from './likeness.js';
import type { Weighed } from './matching.js';
import { joined, slipKeys } from './spelling.js';

/** How many entries of the index one search reads, rarest words first and latest titles first. It keeps the cost of a title flat as a source grows. */
const READ_PER_SEARCH = 1800;
const READ_PER_TERM = 900;
/** With so few telling words, one typo can leave no word to find a title by. */
const SHORT_TITLE = 2;
/** With so few, words that are written apart or together can too. */
const COMPOUND_TITLE = { words: 7, telling: 4 };
const SHORTEST_PART = 3;
/** Of both titles' weight together, so equal titles share a half. */
const LEAST_SHARE = 0.1;
const WEIGHT_UNIT = 1000;

const slipKey = (text: string): number => hash53(text) % 2 ** 30;

/** A source's distinct wordings, each known by its number, and found by its words. */
export class TitleIndex {
  readonly vocabulary = new Vocabulary();
  private readonly codes = new IntList();
  private readonly ends = new IntList();
  /** For each wording, its whole weight when it was added, in thousandths, then what it shares in the search under way. Side by side, the two cost one cache miss. */
  private readonly weights = new IntList();
  private readonly holders = new Lists((length) => new Int32Array(length));
  private readonly uses = new IntList();
  private readonly byKey = new HashTable();
  private readonly termsBySlip = new HashTable();
  private readonly met = new Int32Array(READ_PER_SEARCH);

  /** `leftOut` titles of the source are not added, but count in how rare a word is. */
  constructor(private readonly leftOut = 0) {}

  get size(): number {
    return this.ends.length;
  }

  /** Wordings are one if their words differ only in order, form and grammar, and not in where something goes. One with no word is known by `asTyped`. */
  add(words: TitleWord[], asTyped: string): number {
    const codes = words.map((word) => this.vocabulary.encode(word));
    const counted = codes.filter((code) => kindOf(code) === 'strong' || ((kindOf(code) !== 'stop' || isName(code)) && !isTagged(code)));
    const hasStrong = counted.some((code) => kindOf(code) === 'strong');
    const terms = [...new Set((hasStrong ? counted : codes).map((code) => this.vocabulary.termId(code)))].sort((a, b) => a - b);
    const targets = codes.filter(isTarget).map((code) => this.vocabulary.termId(code));
    const key = hash53(terms.length ? `${terms.join()} ${targets.join()}` : ` ${asTyped}`);
    const known = this.byKey.get(key);
    if (known !== undefined) return known;

    const wording = this.size;
    this.byKey.add(key, wording);
    for (const code of codes) this.codes.push(code);
    this.ends.push(this.codes.length);
    for (const term of new Set(codes.map((code) => this.vocabulary.termId(code)))) this.uses.add(term, 1);
    for (const term of terms) this.holders.push(term, wording);
    this.weights.push(WEIGHT_UNIT * codes.reduce((total, code) => total + (isTagged(code) ? 0 : this.weigh(code)), 0));
    this.weights.push(0);
    for (const code of this.fewWords(codes)) for (const text of slipKeys(this.vocabulary.plain(code))) this.termsBySlip.add(slipKey(text), this.vocabulary.termId(code));
    return wording;
  }

  private fewWords(codes: Code[]): Code[] {
    const telling = codes.filter((code) => kindOf(code) === 'strong' && !isTagged(code));
    return telling.length <= SHORT_TITLE ? telling.filter((code) => !isName(code) && this.vocabulary.plain(code).length >= 3) : [];
  }

  /** The terms of a short title's neighbours as one word, and of the halves of a word that no other title has. */
  private respaced(codes: Code[]): [term: number, weight: number][] {
    if (codes.length > COMPOUND_TITLE.words || codes.filter((code) => kindOf(code) === 'strong').length > COMPOUND_TITLE.telling) return [];
    const { vocabulary } = this;
    const found: [number, number][] = [];
    codes.forEach((code, at) => {
      const plain = vocabulary.plain(code);
      const next = codes[at + 1];
      const whole = next !== undefined && kindOf(next) !== 'stop' ? vocabulary.termOfPlain(joined(plain, vocabulary.plain(next))) : undefined;
      if (whole !== undefined) found.push([whole, this.weigh(code) + this.weigh(next ?? code)]);
      if (kindOf(code) !== 'strong' || this.uses.at(vocabulary.termId(code)) > 1) return;
      for (let cut = SHORTEST_PART; cut <= plain.length - SHORTEST_PART; cut++) {
        const first = vocabulary.termOfPlain(plain.slice(0, cut));
        const second = first === undefined ? undefined : vocabulary.termOfPlain(plain.slice(cut));
        if (first !== undefined && second !== undefined) found.push([first, this.weigh(code) / 2], [second, this.weigh(code) / 2]);
      }
    });
    return found;
  }

  private weigh(code: Code): number {
    return weightOf(kindOf(code), this.uses.at(this.vocabulary.termId(code)), this.size + this.leftOut);
  }

  codesOf(wording: number): Code[] {
    return this.codes.slice(wording && this.ends.at(wording - 1), this.ends.at(wording));
  }

  wordsOf(wording: number): Weighed[] {
    const { vocabulary } = this;
    return this.codesOf(wording).map((code) => ({
      term: vocabulary.term(code),
      plain: vocabulary.plain(code),
      kind: kindOf(code),
      tagged: isTagged(code),
      names: isName(code),
      isTarget: isTarget(code),
      uses: this.uses.at(vocabulary.termId(code)),
      weight: this.weigh(code),
    }));
  }

  /** The wordings that share the most with this one, best first. */
  candidates(wording: number, most: number, accepts: (other: number) => boolean, leastShare = LEAST_SHARE): number[] {
    const codes = this.codesOf(wording).filter((code) => kindOf(code) !== 'stop');
    const terms = new Map(codes.map((code) => [this.vocabulary.termId(code), this.weigh(code)]));
    for (const code of this.fewWords(codes)) {
      for (const text of slipKeys(this.vocabulary.plain(code))) terms.set(this.termsBySlip.get(slipKey(text)) ?? this.vocabulary.termId(code), this.weigh(code));
    }
    for (const [term, weight] of this.respaced(this.codesOf(wording))) if (!terms.has(term)) terms.set(term, weight);
    const lists = [...terms].map(([term, weight]) => ({ term, length: this.holders.lengthOf(term), weight: Math.ceil(weight * WEIGHT_UNIT) })).sort((a, b) => a.length - b.length);

    const { met } = this;
    const weights = this.weights.view();
    let [budget, count] = [READ_PER_SEARCH, 0];
    const holders = this.holders.view();
    for (const { term, length, weight } of lists) {
      const read = Math.min(length, READ_PER_TERM, budget);
      budget -= read;
      for (let end = this.holders.startOf(term) + length, at = end - read; at < end; at++) {
        const other = holders[at] as number;
        const shared = weights[2 * other + 1] as number;
        if (shared === 0) met[count++] = other;
        weights[2 * other + 1] = shared + weight;
      }
    }

    const own = this.weights.at(2 * wording);
    const best: { other: number; share: number }[] = [];
    let least = leastShare;
    for (let index = 0; index < count; index++) {
      const other = met[index] as number;
      const share = (weights[2 * other + 1] as number) / (own + (weights[2 * other] as number));
      weights[2 * other + 1] = 0;
      if (share <= least || other === wording || !accepts(other)) continue;
      const at = best.findIndex((one) => one.share < share);
      best.splice(at < 0 ? best.length : at, 0, { other, share });
      if (best.length > most) least = best.pop()?.share ?? least;
    }
    return best.map(({ other }) => other);
  }
}
