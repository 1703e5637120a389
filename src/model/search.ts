import type { Span } from './period.js';
import type { Filter, Totals } from './filter.js';
import { placedTerms, termsOf } from './search-terms.js';
import { oneLine, shorten } from './text.js';

const SNIPPET_LENGTH = 180;
const SNIPPET_LEAD = 50;

/** Terms that must stand side by side. With `prefix`, the last may go on. */
export interface Phrase {
  terms: string[];
  prefix: boolean;
}

export const SEARCH_ORDERS = ['newest', 'oldest', 'best'] as const;

export interface SearchQuestion {
  /** A post must hold them all. There is at least one. */
  phrases: Phrase[];
  filter: Filter;
  order: (typeof SEARCH_ORDERS)[number];
  limit: number;
}

export interface Hit {
  source: string;
  time: number | null;
  author: string | null;
  topic: string | null;
  forum: string | null;
  snippet: string;
  url: string | null;
}

export interface Found extends Totals {
  hits: Hit[];
  /** From the first dated match to the last. */
  extent?: Span;
}

export interface SearchQuestions {
  search(question: SearchQuestion): Promise<Found>;
  /** How many posts match in each of `spans`, which are in order. */
  mentions(phrases: Phrase[], filter: Filter, spans: Span[]): Promise<number[]>;
  /** About how many posts wait to be indexed. */
  unindexed(): Promise<number>;
}

/** Any text is a query: only quotes and a final star mean anything. Words that punctuation joins, as in `Node::GetChild`, are a phrase. */
export function phrasesOf(query: string): Phrase[] {
  const parts = query.match(/["“„«][^"“”»]*["“”»]\*?|\S+/g) ?? [];
  const phrases = parts.map((part) => ({ terms: termsOf(part), prefix: /^[^*]+\*$/.test(part) })).filter(({ terms }) => terms.length > 0);
  return [...new Map(phrases.map((phrase) => [JSON.stringify(phrase), phrase])).values()];
}

function startsAt(words: { term: string }[], { terms, prefix }: Phrase, index: number): boolean {
  return terms.every((term, step) => (prefix && step === terms.length - 1 ? words[index + step]?.term.startsWith(term) : words[index + step]?.term === term));
}

export function holdsAll(text: string, phrases: Phrase[]): boolean {
  const words = placedTerms(text);
  return phrases.every((phrase) => words.some((_, index) => startsAt(words, phrase, index)));
}

/** Where the stretch of a snippet's length begins that holds most of the phrases. */
function bestPlace(text: string, phrases: Phrase[]): number {
  const words = placedTerms(text);
  const matches = words.flatMap(({ at }, index) => phrases.filter((phrase) => startsAt(words, phrase, index)).map((phrase) => ({ at, phrase })));
  let best = { at: 0, held: 0 };
  for (const [index, { at }] of matches.entries()) {
    const near = matches.slice(index, index + SNIPPET_LENGTH).filter((other) => other.at < at + SNIPPET_LENGTH - 2 * SNIPPET_LEAD);
    const held = new Set(near.map(({ phrase }) => phrase)).size;
    if (held > best.held) best = { at, held };
    if (held === phrases.length) break;
  }
  return best.at;
}

/** One line of a text, round what was sought. */
export function snippetOf(text: string, phrases: Phrase[]): string {
  const line = oneLine(text).replace(/\s+/g, ' ');
  if (line.length <= SNIPPET_LENGTH) return line;
  const at = bestPlace(line, phrases);
  const from = Math.min(at - SNIPPET_LEAD, line.length - SNIPPET_LENGTH + 1);
  const rest = from <= 0 ? line : `…${line.slice(from, at).replace(/^\S* |^\p{Cs}/u, '')}${line.slice(at)}`;
  return rest.length <= SNIPPET_LENGTH ? rest : shorten(rest, SNIPPET_LENGTH).replace(/ \S{0,20}…$/, '…');
}
