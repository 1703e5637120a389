/** Goes up when a text would give other terms. An entry is removed by giving its terms again, so the index is then built afresh. */
export const TERMS_VERSION = `1 ${process.versions.unicode ?? ''}`;

/** Scripts without spaces are indexed by character, and their words are then found as phrases. */
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ーｰ';
/** C++ and C# are not C. */
const LANGUAGE = '[A-Za-z](?:\\+\\+|#)(?![A-Za-z\\d])';
const WORD = new RegExp(`${LANGUAGE}|[${UNSPACED}][\\p{M}ﾞﾟ]*|\\p{Extended_Pictographic}|(?![${UNSPACED}])[\\p{L}\\p{N}](?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])*`, 'gu');
const ASCII_WORD = new RegExp(`${LANGUAGE}|[a-z\\d]+`, 'g');
const NOT_ASCII = /[\u0080-\uffff]/;
/** Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, and variation selectors. Other marks spell a word. */
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\ufe00-\ufe0f\s\p{P}]/gu;
const PLAIN: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

function termOf(word: string): string {
  if (!NOT_ASCII.test(word)) return word.toLowerCase();
  return word.normalize('NFKD').toLowerCase().replace(ACCENTS, '').replace(/[œæßøłđıς]/g, (letter) => PLAIN[letter] ?? letter) || word;
}

/** A text's words, without case or accents. */
export function termsOf(text: string): string[] {
  return NOT_ASCII.test(text) ? (text.match(WORD) ?? []).map(termOf) : (text.toLowerCase().match(ASCII_WORD) ?? []);
}

/** The same terms, each with where it starts. */
export function placedTerms(text: string): { term: string; at: number }[] {
  return [...text.matchAll(WORD)].map((match) => ({ term: termOf(match[0]), at: match.index }));
}
