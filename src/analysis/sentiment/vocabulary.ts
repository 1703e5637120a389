import { hashOf, spelling, tokensOf } from './tokens.js';
import { scoreOfWord, type WordList } from './word-list.js';

/** `negates` turns the words after it, and `negates both` the word before it too, as in "j'aime pas". */
export type Role = 'word' | 'pause' | 'contrast' | 'negates' | 'negates both';

export interface Word {
  hash: number;
  /** The hashes of its runs of letters. */
  runs: number[];
  role: Role;
  /** By word list. */
  scores: number[];
  /** By head, the weights of its runs added up. A scorer fills this in when it first meets the word. */
  runWeights: number[] | undefined;
}

const ROLES: Record<string, Partial<Record<Role, RegExp>>> = {
  en: { negates: /^(not|no|never|nothing|hardly|neither|nor|without|cannot|\w+n't|(do|does|did|is|was|are|ca|wo|ai|would|could)nt)$/, contrast: /^(but|however)$/ },
  fr: { negates: /^(ne|n'\w+|aucune?|sans|ni|rien|jamais|guere|peu)$/, 'negates both': /^pas$/, contrast: /^(mais|pourtant|cependant)$/ },
  pt: { negates: /^(nao|n|nunca|nem|sem|nada|nenhuma?|jamais)$/, contrast: /^(mas|porem)$/ },
  es: { negates: /^(no|nunca|ni|sin|nada|jamas)$/, contrast: /^pero$/ },
  it: { negates: /^(non|mai|senza|niente)$/, contrast: /^(ma|pero)$/ },
  de: { negates: /^(nicht|nie|ohne|kein(e[mnrs]?)?)$/, contrast: /^aber$/ },
};
const PAUSE = /^[.,;:!?\n]+$/;
/** What tweet collections leave of a link. A post's links are gone by now. */
const LINK_STUB = /^https?$/;
const RUN_LENGTHS = [3, 4, 5];
const RUN_SEED = 0x2c1b3c6d;

function runsOf(word: string): number[] {
  const runs: number[] = [];
  if (!/^#?\p{L}/u.test(word)) return runs;
  const padded = ` ${word} `;
  for (const length of RUN_LENGTHS) for (let at = 0; at + length <= padded.length; at++) runs.push(hashOf(padded, RUN_SEED, at, at + length));
  return runs;
}

/** Reads texts into words. A language has few enough that each is worked out once, up to `capacity`. */
export function wordReader(lang: string, lists: WordList[], capacity: number): (text: string) => Word[] {
  const known = new Map<string, Word>();
  const roles = Object.entries({ pause: PAUSE, ...ROLES[lang] }) as [Role, RegExp][];

  function learn(token: string): Word {
    const text = spelling(token);
    const word = { hash: hashOf(text), runs: runsOf(text), role: roles.find(([, pattern]) => pattern.test(text))?.[0] ?? 'word', scores: lists.map((list) => scoreOfWord(list, text)), runWeights: undefined };
    if (known.size >= capacity) known.clear();
    // A copy, since a slice would keep its whole text in memory.
    known.set(token.length > 12 ? structuredClone(token) : token, word);
    return word;
  }
  return (text) => tokensOf(text).filter((token) => !LINK_STUB.test(token)).map((token) => known.get(token) ?? learn(token));
}
