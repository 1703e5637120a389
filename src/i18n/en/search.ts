import type { Grain } from '../../model/period.js';
import type { Found } from '../../model/search.js';
import type { Formats } from '../format.js';
import { grammar } from './grammar.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishSearch(format: Formats) {
  const { count } = grammar(format);
  const shown = (which: string) => (rows: number) => (rows === 1 ? `The ${which}:` : `The ${format.number(rows)} ${which}:`);
  return {
    title: (words: string) => `Search for “${words}”`,
    found: (words: string, { posts, authors, topics, extent }: Found) =>
      `“${words}” is in ${count(posts, 'post')}${authors ? ` by ${count(authors, 'member')}` : ''}${topics ? `, in ${count(topics, 'topic')}` : ''}${extent ? ` (${format.days(extent)})` : ''}.`,
    none: (words: string, filtered: boolean) => `No ${filtered ? 'matching ' : ''}post holds “${words}”.`,
    outside: (words: string, posts: number) => `No post of this period holds “${words}”, but ${count(posts, 'other post')} ${posts === 1 ? 'does' : 'do'}.`,
    noWords: (words: string) => `“${words}” has no word to look for: punctuation is not indexed.`,
    shown: { newest: shown('newest'), oldest: shown('oldest'), best: shown('closest') },
    titles: 'Titles that hold these words, of any date',
    untitled: 'Post',
    row: (snippet: string, author: string | null, time: number | null) => [`“${snippet}”`, author, time === null ? null : format.day(time)].filter(Boolean).join(' · '),
    chartTitle: (words: string, grain: Grain) => `Mentions of “${words}”, by ${grain}`,
    series: 'Posts',
    alt: (title: string, most: number, when: string) => `Line chart: ${title}. The peak is ${count(most, 'post')} (${when}).`,
    behind: (posts: number) => `The search index is ${count(posts, 'post')} behind, so some matches may be missing.`,
  };
}
