import type { Batch, Span } from '../model/post.js';
import { htmlToText } from './html-text.js';

const HAS_CODE = /<(?:pre|code)\b/i;
/** Code points that Unicode keeps for a program's own use. A picture may or may not have left words in the text. */
const [OPEN, CLOSE, PICTURE] = ['\ufdd0', '\ufdd1', '\ufdd2'];
const MARKS = /[\ufdd0\ufdd1]/;
const BREAK = /[\n\ufdd2]/;
const CONTEXT_LENGTH = 24;
/** Code this long is not mistaken for words that the author wrote elsewhere. */
const UNMISTAKABLE_LENGTH = 20;

const squeezed = (text: string): string => text.replace(/\s+/g, '');

/** Words and code by turns, words first. */
function piecesOf(html: string): string[] {
  return htmlToText(html.replace(/[\ufdd0-\ufdd2]/g, ''), (element) => {
    if (element.name === 'img') return PICTURE;
    return element.name === 'pre' || element.name === 'code' ? OPEN + htmlToText([element], () => undefined) + CLOSE : undefined;
  }).split(MARKS);
}

/** Where the `<pre>` and `<code>` of a body are in its text. The text lacks quotes and signatures, so each is looked for with the words around it. */
export function codeSpans(html: string, text: string): Span[] {
  if (!HAS_CODE.test(html)) return [];
  const [pieces, bare] = [piecesOf(html), squeezed(text)];
  const offsets: number[] = [];
  for (const { 0: word, index } of text.matchAll(/\S+/g)) for (let at = 0; at < word.length; at++) offsets.push(index + at);
  const startsLine = (at: number): boolean => at === 0 || at === bare.length || text.slice(offsets[at - 1], offsets[at]).includes('\n');
  const spans: Span[] = [];
  for (let index = 1, from = 0; index < pieces.length; index += 2) {
    const code = squeezed(pieces[index] ?? '');
    if (!code) continue;
    const before = squeezed(pieces[index - 1]?.split(BREAK).at(-1) ?? '').slice(-CONTEXT_LENGTH);
    const after = squeezed(pieces[index + 1]?.split(BREAK)[0] ?? '').slice(0, CONTEXT_LENGTH);
    let found = bare.indexOf(before + code + after, from);
    while (found >= 0 && !before && !after && !(startsLine(found) && startsLine(found + code.length))) found = bare.indexOf(code, found + 1);
    const start = found >= 0 ? found + before.length : code.length >= UNMISTAKABLE_LENGTH ? bare.indexOf(code, from) : -1;
    if (start < 0) continue;
    from = start + code.length;
    spans.push([offsets[start] ?? 0, (offsets[from - 1] ?? 0) + 1]);
  }
  return spans;
}

export function withCodeSpans<Found extends Batch>(batch: Found): Found {
  return { ...batch, posts: batch.posts?.map((post) => (post.html && post.text ? { ...post, code: codeSpans(post.html, post.text) } : post)) };
}
