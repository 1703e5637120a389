import { IntList } from './int-list.js';
import type { TitleWord } from './wording.js';
import type { WordKind } from './words.js';

const KINDS: readonly WordKind[] = ['stop', 'weak', 'number', 'strong'];

/** A word of a title packed into an integer: its plain form, whether it is a target, a name and in a tag, and its kind. */
export type Code = number;

export const kindOf = (code: Code): WordKind => KINDS[code & 3] ?? 'stop';
export const isTagged = (code: Code): boolean => (code & 4) > 0;
export const isName = (code: Code): boolean => (code & 8) > 0;
export const isTarget = (code: Code): boolean => (code & 16) > 0;
const FLAG_BITS = 5;

/** The words of one source's titles, by number. */
export class Vocabulary {
  private readonly formIds = new Map<string, number>();
  private readonly termIds = new Map<string, number>();
  private readonly plains: string[] = [];
  private readonly terms: string[] = [];
  private readonly termOfForm = new IntList();
  private readonly spellings: string[] = [];
  private readonly leads = new IntList();

  encode({ term, plain, spelling, kind, tagged, names, isTarget: target }: TitleWord): Code {
    let form = this.formIds.get(plain);
    if (form === undefined) {
      this.formIds.set(plain, (form = this.plains.push(plain) - 1));
      if (!this.termIds.has(term)) this.termIds.set(term, this.terms.push(term) - 1);
      this.termOfForm.push(this.termIds.get(term) ?? 0);
    }
    // Boyer and Moore's vote, which finds the spelling of the majority without counting each.
    if (this.leads.at(form) === 0) this.spellings[form] = spelling;
    this.leads.add(form, this.spellings[form] === spelling ? 1 : -1);
    return (form << FLAG_BITS) | (target ? 16 : 0) | (names ? 8 : 0) | (tagged ? 4 : 0) | KINDS.indexOf(kind);
  }

  /** The term of a word that some title has. */
  termOfPlain(plain: string): number | undefined {
    const form = this.formIds.get(plain);
    return form === undefined ? undefined : this.termOfForm.at(form);
  }

  termId(code: Code): number {
    return this.termOfForm.at(code >> FLAG_BITS);
  }

  term(code: Code): string {
    return this.terms[this.termId(code)] ?? '';
  }

  /** How the word is mostly written. */
  spelling(code: Code): string {
    return this.spellings[code >> FLAG_BITS] ?? '';
  }

  plain(code: Code): string {
    return this.plains[code >> FLAG_BITS] ?? '';
  }
}
