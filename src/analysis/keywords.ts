import { fold, oneLine, shorten } from '../model/text.js';

/** A letter or digit of a script that puts spaces between its words. */
const SPACED = '(?![\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}])[\\p{L}\\p{N}]';
const [STARTS_WORD, ENDS_WORD] = [new RegExp(`^${SPACED}`, 'u'), new RegExp(`${SPACED}$`, 'u')];
const EXCERPT = { wordsBefore: 6, length: 160 };

export function keywordsOf(list: string): string[] {
  return list.split(',').map((keyword) => keyword.trim()).filter((keyword) => fold(keyword).replaceAll('*', ''));
}

/** Finds any of a list of words or phrases, whole, in folded text. A `*` at the end stands for any ending. */
export function keywordPattern(list: string): RegExp {
  const patterns = keywordsOf(list).map(fold).map((keyword) => {
    const literal = keyword.replace(/\*+$/, '').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return `${STARTS_WORD.test(keyword) ? `(?<!${SPACED})` : ''}${literal}${ENDS_WORD.test(keyword) ? `(?!${SPACED})` : ''}`;
  });
  return new RegExp(patterns.join('|'), 'u');
}

/** A short stretch of a text, round the first match if there is one. */
export function excerpt(text: string, pattern?: RegExp): string {
  const words = oneLine(text).split(/\s+/);
  // Folding changes lengths, so the match is placed by counting words.
  const folded = words.map(fold).join(' ');
  const before = folded.slice(0, pattern?.exec(folded)?.index ?? 0).split(' ').length - 1;
  const first = Math.max(before - EXCERPT.wordsBefore, 0);
  return (first ? '…' : '') + shorten(words.slice(first, first + EXCERPT.length).join(' '), EXCERPT.length);
}
