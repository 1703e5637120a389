import { htmlToText } from '../html-text.js';

/** Forums that moved to Discourse hold `[quote]` tags that it never rendered. One that is never closed stays. */
function withoutUnrenderedQuotes(text: string): string {
  const parts = text.split(/(\[quote(?:=[^\]\n]{0,200})?\]|\[\/quote\])/i);
  const kept: string[] = [];
  const opened: number[] = [];
  for (const [index, part] of parts.entries()) {
    const isTag = index % 2 === 1;
    const start = isTag && part[1] === '/' ? opened.pop() : undefined;
    if (isTag && part[1] !== '/') opened.push(kept.length);
    if (start === undefined) kept.push(part);
    else kept.length = start;
  }
  return kept.join('').trim();
}

/** A post's own words: no quotes, no preview of a linked page, no picture caption. */
export function ownWords(cooked: string): string {
  const text = htmlToText(cooked, ({ name, attribs }, classes) => {
    if (name === 'blockquote' || (name === 'aside' && classes.includes('quote'))) return '';
    if (name === 'aside' && classes.includes('onebox')) return attribs['data-onebox-src'] ?? '';
    if (name === 'div' && classes.includes('meta')) return '';
    if (name === 'img' && classes.includes('emoji')) return attribs.alt ?? '';
    return undefined;
  });
  return withoutUnrenderedQuotes(text);
}
