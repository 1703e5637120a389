/** Longest first. One list serves the three languages, since a title is too short to tell its language by. */
const ENDINGS = [
  'issement', 'amente', 'amento', 'imento', 'ations', 'ement', 'mente', 'ation', 'aient', 'ating', 'acoes', 'ated', 'acao', 'ando', 'endo', 'indo', 'aram', 'eram',
  'ment', 'ing', 'ion', 'ate', 'ant', 'ent', 'ait', 'ado', 'ada', 'ido', 'ida', 'ed', 'er', 'ez', 'ir', 'ar', 'ou', 'ly', 'ie', 'am', 'e', 'a', 'o', 'y', 'i',
];
/** These may leave three letters, and the others four. */
const SHORT_STEMS = new Set(['ing', 'ed', 'e', 'ie', 'y']);
const PLURALS: [RegExp, string][] = [[/(?<=..)eaux$/, 'eau'], [/(?<=...)aux$/, 'al'], [/(?<=..)(?:oes|aes)$/, 'ao'], [/(?<=...)[sx]$/, '']];

/** Every run of a letter as one, so that a stretched word equals the plain one. */
export function squeeze(word: string): string {
  return word.replace(/(\p{L})\1+/gu, '$1');
}

/** A folded, squeezed word without its plural and its commonest endings. */
export function stem(word: string): string {
  const [plural, singular = ''] = PLURALS.find(([pattern]) => pattern.test(word)) ?? [];
  const base = plural ? word.replace(plural, singular) : word;
  const ending = ENDINGS.find((end) => base.endsWith(end) && base.length - end.length >= (SHORT_STEMS.has(end) ? 3 : 4));
  const root = ending ? base.slice(0, -ending.length) : base;
  // "rendering" must come to what "render" does.
  return ending === 'ing' || ending === 'ed' ? root.replace(/(?<=....)(?:er|ent|ion)$/, '') : root;
}
