const BB_TAG = /\[(\/?)(code|quote|php|html|pre|tt|img|video|youtube|pastebin|gist)(?:[= ][^\]\n]{0,200})?\]/gi;
const BB_STYLE = /\[\/?(?:[bius*]|url|color|size|font|list|li|ul|ol|center|spoiler|details)(?:=[^\]\n]{0,300})?\]/gi;
const HTML_TAG = /<(\/?)(pre|code|blockquote|aside|tt|kbd|samp|script|style)(?:\s[^<>]{0,500})?>/gi;
const HTML_BREAK = /<\/?(?:p|br|hr|div|li|ul|ol|h[1-6]|table|tr)(?:\s[^<>]{0,500}|\/)?>/gi;
const HTML_STYLE = /<\/?(?:a|b|i|u|s|em|strong|span|font|img|small|big|sub|sup|del|ins|mark|td|th|tbody|thead)(?:\s[^<>]{0,2000}|\/)?>/gi;
const ENTITY = /&(?:(amp|lt|gt|quot|apos|nbsp|[lr]squo)|#(\d{1,6})|#x([\da-f]{1,5}));/gi;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ', lsquo: "'", rsquo: "'" };

/** Drops what stands between each pair of `tags`, whose groups are the closing slash and the name. A tag that is never closed hides nothing. */
function withoutTagged(text: string, tags: RegExp): string {
  const kept: string[] = [];
  const opened = new Map<string, number[]>();
  let from = 0;
  for (const { 0: tag, 1: closes, 2: name = '', index } of text.matchAll(tags)) {
    kept.push(text.slice(from, index), ' ');
    from = index + tag.length;
    const starts = opened.get(name.toLowerCase()) ?? [];
    opened.set(name.toLowerCase(), starts);
    if (closes) kept.length = Math.min(kept.length, starts.pop() ?? Infinity);
    else starts.push(kept.length);
  }
  return kept.join('') + text.slice(from);
}

export function withoutBbCode(text: string): string {
  return text.includes('[') ? withoutTagged(text, BB_TAG).replace(BB_STYLE, '') : text;
}

/** For imported posts, which may be HTML or hold some of it. Other angle brackets stay, as in `Vector<int>`. */
export function withoutHtml(text: string): string {
  const untagged = text.includes('<') ? withoutTagged(text, HTML_TAG).replace(HTML_BREAK, '\n').replace(HTML_STYLE, '') : text;
  if (!untagged.includes('&')) return untagged;
  return untagged.replace(ENTITY, (_, name?: string, decimal?: string, hex?: string) => ENTITIES[name?.toLowerCase() ?? ''] ?? String.fromCodePoint(decimal ? Number(decimal) : parseInt(hex ?? '', 16)));
}
