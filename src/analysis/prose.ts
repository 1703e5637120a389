import type { Span } from '../model/post.js';
import { withoutCodeLines } from './code-lines.js';
import { withoutBbCode, withoutHtml } from './markup.js';

const FENCE = /^[ \t]*(```|~~~(?=\w*\s*$))/;
/** Faces such as `>_<` and `>:(` start with the same sign. */
const QUOTED_LINE = /^[ \t]*>(?![_.:;=-]{1,9}[<>()[/DPO]|<)/;
const BACKTICKED = /```[^`\n]{1,500}```|``[^`\n]{1,500}``|(?<![\p{L}\d])`[^`\n]{1,500}`/gu;
const MARKDOWN_LINK = /!\[[^[\]\n]{0,300}\]\([^()\s]{1,2000}\)|\[([^[\]\n]{0,300})\]\((?:https?:)?\/[^()\s]{0,2000}\)/g;
const ADDRESS = /\b(?:(?:https?|ftp|file|upload):\/\/|www\.)\S*/gi;
const MENTION = /(?<![\p{L}\d_@])@[\p{L}\d_](?:[\p{L}\d_.@-]{0,80}[\p{L}\d_])?/gu;
const INDENTED = /^(?: {4}|\t)/;
const LIST_ITEM = /^\s*(?:[-*+•]|\d{1,3}[.)])\s/;
/** Every word that could be code has one of these, so most words are never looked at. */
const HINT = /[\w)\]>](?:::|->|[(/\\_=.@])[\w()"'&*]/;
const CODE_WORD = new RegExp(
  [
    /\w(?:::|->)[a-z_]/,
    /(?:[a-z]{2}[_.]\w+|\w>)\(|\w\(\)|\w\(["&*]|\);/,
    /^\W{0,3}(?:[a-z]:\\|[~.]?\/[\w.-]+\/)|\w\\[\w.-]+\\\w|(?:[\w.-]\/[\w.-]+){3}/,
    /\w\.(?:com|org|net|io|fr|br|pt|ly|be|co)\/|\w@\w+\.[a-z]{2}/,
    /\w\.(?:[ch]pp|[ch]|cs|js|ts|py|lua|java|xml|json|ya?ml|txt|log|dll|exe|lib|sh|bat|png|jpe?g|gif|[gh]lsl|cmake|php|html|css|zip)(?![\p{L}\d'’])/u,
  ].map(({ source }) => source).join('|'),
  'iu',
);
const CALL = /[a-z][A-Z]\w*\(/;
const LONGEST_WORD = 120;

/** As in Markdown, a fence that is never closed runs to the end. */
function withoutFenced(lines: string[]): string[] {
  let open: string | undefined;
  return lines.filter((line) => {
    if (open) {
      if (line.includes(open)) open = undefined;
      return false;
    }
    const fence = FENCE.exec(line);
    if (fence && !line.includes('```', fence[0].length)) open = fence[1];
    return !open && !QUOTED_LINE.test(line);
  });
}

/** As in Markdown, indented lines after an empty one or a colon are code, unless they go on with a list. A text that is indented throughout is not. */
function withoutIndented(lines: string[]): string[] {
  if (lines.every((line) => INDENTED.test(line) || !line.trim())) return lines;
  let [mayBeCode, isInList] = [true, false];
  return lines.filter((line) => {
    if (!line.trim()) return (mayBeCode = true);
    const isIndented = INDENTED.test(line);
    if (isIndented && mayBeCode && !isInList && !LIST_ITEM.test(line)) return false;
    isInList = LIST_ITEM.test(line) || (isInList && isIndented);
    mayBeCode = line.trimEnd().endsWith(':');
    return true;
  });
}

function isCodeWord(word: string): boolean {
  return HINT.test(word) && (word.length > LONGEST_WORD ? /^[!-~]+$/.test(word) : CODE_WORD.test(word) || CALL.test(word));
}

function withoutCodeWords(line: string): string {
  return (HINT.test(line) ? line.split(/\s+/).filter((word) => !isCodeWord(word)).join(' ') : line.replace(/\s{2,}/g, ' ')).trim();
}

/** The author's own sentences: no code, logs, paths, links, quotes or mentions. `mention` stands in for each of the last. Each pattern is bounded, so that the time is linear. */
export function prose(text: string, mention = ''): string {
  const bare = withoutBbCode(withoutHtml(text));
  const untagged = bare.includes('](') ? bare.replace(MARKDOWN_LINK, '$1') : bare;
  const lines = withoutIndented(withoutFenced(untagged.includes('\r') ? untagged.split(/\r\n?|\n/) : untagged.split('\n')))
    .map((line) => (line.includes('`') ? line.replace(BACKTICKED, '') : line))
    .map((line) => (line.includes('://') || /www\./i.test(line) ? line.replace(ADDRESS, '') : line))
    .map((line) => (line.includes('@') ? line.replace(MENTION, mention) : line));
  return withoutCodeLines(lines).map(withoutCodeWords).filter(Boolean).join('\n');
}

/** The prose of a stored post. `code` is its column of that name: the spans that its site marked as code, as JSON. */
export function proseOfPost({ text, code }: { text: string; code: string | null }, mention = ''): string {
  let [kept, from] = ['', 0];
  for (const [start, end] of code ? (JSON.parse(code) as Span[]) : []) [kept, from] = [kept + text.slice(from, start), end];
  return prose(kept + text.slice(from), mention);
}
