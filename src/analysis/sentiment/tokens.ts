const TOKEN = new RegExp(
  [
    /:(?:[a-z][a-z\d_]{1,30}|[+-]1):/,
    /(?<![\d:])(?:[:;=]['’]?-?(?:\)+|\(+)|[:;]-?[dp/](?![\p{L}\d/]))|<\/?3+(?!\d)|\^_?\^/u,
    /[@#]?[\p{L}\d][\p{L}\p{M}\d_]{0,39}(?:['’`]\p{L}{1,20})?/u,
    /\p{Extended_Pictographic}|[!?]+|\.{2,}|[.,;:…"\n]/u,
  ].map(({ source }) => source).join('|'),
  'gu',
);
/** Tweet collections hold escapes that their authors never typed. */
const ESCAPE = /\\u([\da-f]{4})|&(amp|lt|gt|quot);/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** What a scorer is given in place of a member's name. */
export const ANY_MENTION = '@user';

const LONGEST_WORD = 40;
/** By character code: the ASCII signs that no word runs on through. */
const ENDS_WORD = Array.from({ length: 128 }, (_, code) => !/[\w'`]/.test(String.fromCharCode(code)));
const [SPACE, A, Z, DOT] = [32, 97, 122, 46];
const STANDS_ALONE = Array.from({ length: 128 }, (_, code) => /[,"\n]/.test(String.fromCharCode(code)));

const endsWord = (code: number): boolean => code < ENDS_WORD.length && ENDS_WORD[code] === true;

/** Calls `found` with the place of each word, face, emoji and punctuation mark in the lower-case text. */
export function scanTokens(text: string, found: (plain: string, from: number, to: number) => void): void {
  const plain = text.toLowerCase().replace(ESCAPE, (_, code?: string, name?: string) => (code ? String.fromCharCode(parseInt(code, 16)) : (ENTITIES[name ?? ''] ?? '')));
  for (let at = 0; at < plain.length; ) {
    while (at < plain.length && plain.charCodeAt(at) === SPACE) at++;
    if (at === plain.length) return;
    let end = at;
    while (end < plain.length && plain.charCodeAt(end) >= A && plain.charCodeAt(end) <= Z) end++;
    const first = plain.charCodeAt(at);
    // Most tokens are plain words or single marks, for which the pattern would say the same, but slowly.
    if (end === at && ((first < STANDS_ALONE.length && STANDS_ALONE[first]) || (first === DOT && !plain.startsWith('..', at)))) end++;
    else if (end === at || end - at > LONGEST_WORD || (end < plain.length && !endsWord(plain.charCodeAt(end)))) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(plain);
      if (!match) return;
      at = match.index;
      end = TOKEN.lastIndex;
    }
    found(plain, at, end);
    at = end;
  }
}

export function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  scanTokens(text, (plain, from, to) => tokens.push(plain.slice(from, to)));
  return tokens;
}

/** One spelling for a token's variants: no accents, no stretching, one kind of nose, one mention, one number. */
export function spelling(token: string): string {
  if (token.startsWith('@')) return '@';
  if (/^\d+$/.test(token)) return '0';
  if (/^[:;=]['’]?-?[()dp/]+$/.test(token)) return (token.startsWith(';') ? ';' : ':') + token.slice(-1);
  if (/^(<\/?3+|\^_\^)$/.test(token)) return token.replace(/3+/, '3').replace('_', '');
  return token.normalize('NFKD').replace(/[\u0300-\u036f]/g, '').replace(/[’`]/g, "'").replace(/(.)\1{3,}/gu, '$1$1$1');
}

const FNV_PRIME = 0x01000193;

export function hashOf(text: string, seed = 0x811c9dc5, from = 0, to = text.length): number {
  let hash = seed;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return mix(hash, 0);
}

/** The hash of two hashes, in that order. */
export function mix(first: number, second: number): number {
  let hash = Math.imul(first ^ (first >>> 16), 0x85ebca6b) + second;
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
