import type { PageRules } from '../../model/source.js';
import type { Reading } from './page.js';

/** The selectors that a document's page must pass, in order. */
const STAGES = ['within', 'item', 'tags'] as const;

/** One pass over the site, from its start pages. */
export interface Round {
  startedAt: number;
  /** The page that was queued last. Pages are read in order, so the round ends with it. */
  last?: string;
  /** The most stages that any page has passed. */
  passed?: number;
}

export function matchesNothing(rules: PageRules, selector: 'follow' | (typeof STAGES)[number], where: string): string {
  return `the selector ${selector}: ${JSON.stringify(rules[selector])} matches ${where}`;
}

/** The round, once it has seen one more page. An index or a missing page proves nothing about these selectors. */
export function afterPage(round: Round, { documents, lacks }: Reading): Round {
  const stopsAt = documents.length ? (documents.some(({ tags }) => tags.length > 0) ? STAGES.length : STAGES.indexOf('tags')) : STAGES.findIndex((stage) => stage === lacks);
  return stopsAt < 0 ? round : { ...round, passed: Math.max(round.passed ?? 0, stopsAt) };
}

/** What is wrong with the rules, judging by a whole round. */
export function verdict(rules: PageRules, { passed }: Round): string | undefined {
  if (passed === undefined) return `no page gave a document${rules.follow ? `. Check that follow: ${JSON.stringify(rules.follow)} picks the links to them` : ''}`;
  const stage = STAGES[passed];
  return stage && rules[stage] && matchesNothing(rules, stage, stage === 'tags' ? 'nothing in any document' : 'nothing on any page');
}
