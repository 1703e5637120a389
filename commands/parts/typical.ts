import { wordsOf } from '../../src/analysis/words.js';
import type { StartedTopic } from '../../src/model/findings.js';
import { sum } from '../../src/model/numbers.js';
import { linkable } from './groups.js';

const MOST_READ = 300;

/** Of the latest topics, the one whose title shares most with the others'. Ties go to the one with the most posts. */
export function typicalTopic(topics: StartedTopic[]): StartedTopic | undefined {
  const read = linkable(topics).slice(-MOST_READ).map((topic) => ({
    topic,
    terms: [...new Set(wordsOf(topic.title).filter(({ kind }) => kind === 'strong').map(({ term }) => term))],
  }));
  const titlesWith = new Map<string, number>();
  for (const term of read.flatMap(({ terms }) => terms)) titlesWith.set(term, (titlesWith.get(term) ?? 0) + 1);
  const scored = read.map(({ topic, terms }) => ({ topic, score: sum(terms.map((term) => (titlesWith.get(term) ?? 1) - 1)) / Math.sqrt(terms.length || 1) }));
  return scored.sort((a, b) => b.score - a.score || b.topic.posts - a.topic.posts)[0]?.topic;
}
