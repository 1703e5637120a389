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

/** Words, faces, emoji and punctuation, in lower case. */
export function tokensOf(text: string): string[] {
  const plain = text.toLowerCase().replace(ESCAPE, (_, code?: string, name?: string) => (code ? String.fromCharCode(parseInt(code, 16)) : (ENTITIES[name ?? ''] ?? '')));
  return plain.match(TOKEN) ?? [];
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
