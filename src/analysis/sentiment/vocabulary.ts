import { hashOf, scanTokens, spelling } from './tokens.js';
import { scoresOfWord, type WordList } from './word-list.js';

/** `negates` turns the words after it, and `negates both` the word before it too, as in "j'aime pas". */
export type Role = 'word' | 'pause' | 'contrast' | 'negates' | 'negates both';

export interface Word {
  /** A second hash of the token as it was typed, which tells it from another with the same first. */
  check: number;
  hash: number;
  /** The hashes of its runs of letters. Their count is kept beside them, since a scorer needs only that, and the list is elsewhere in memory. */
  runs: number[];
  role: Role;
  /** By word list, where any has it. */
  scores: number[] | undefined;
  runCount: number;
  /** Where a scorer keeps the sums of its weights, or -1 until it has met the word. */
  slot: number;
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
const [HTTP, HTTPS] = [hashOf('http'), hashOf('https')];
const MENTION = hashOf('@');
/** Portuguese scores measurably worse without knowing that someone is mentioned. */
const READS_MENTIONS = ['pt'];
const RUN_LENGTHS = [3, 4, 5];
const RUN_SEED = 0x2c1b3c6d;

function runsOf(word: string): number[] {
  const runs: number[] = [];
  if (!/^#?\p{L}/u.test(word)) return runs;
  const padded = ` ${word} `;
  for (const length of RUN_LENGTHS) for (let at = 0; at + length <= padded.length; at++) runs.push(hashOf(padded, RUN_SEED, at, at + length));
  return runs;
}

/** Reads texts into words, each worked out once. A caller that reads without end makes a new reader now and then. */
export function wordReader(lang: string, lists: WordList[]): (text: string) => Word[] {
  // By hash, so that a known token is never cut out of its text.
  const known = new Map<number, Word>();
  const roles = Object.entries({ pause: PAUSE, ...ROLES[lang] }) as [Role, RegExp][];
  const readsMentions = READS_MENTIONS.includes(lang);

  function learn(key: number, check: number, token: string): Word {
    const text = spelling(token);
    const role = roles.find(([, pattern]) => pattern.test(text))?.[0] ?? 'word';
    const scores = scoresOfWord(lists, text);
    const runs = runsOf(text);
    const word = { check, hash: hashOf(text), runs, runCount: runs.length, role, scores: scores.some(Boolean) ? scores : undefined, slot: -1 };
    known.set(key, word);
    return word;
  }
  return (text) => {
    const words: Word[] = [];
    scanTokens(text, (plain, from, to) => {
      let key = 0;
      let check = 0;
      for (let at = from; at < to; at++) {
        const code = plain.charCodeAt(at);
        key = (Math.imul(key, 0x01000193) + code) | 0;
        check = Math.imul(check ^ (check >>> 15) ^ code, 0x2c1b3c6d);
      }
      const met = known.get(key);
      const word = met?.check === check ? met : learn(key, check, plain.slice(from, to));
      if (word.hash !== HTTP && word.hash !== HTTPS && (readsMentions || word.hash !== MENTION)) words.push(word);
    });
    return words;
  };
}
