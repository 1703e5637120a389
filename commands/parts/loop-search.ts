import { closestTitles, isTooVague, searchKeys } from '../../src/analysis/loops/lookup.js';
import { wordsOf, type Word } from '../../src/analysis/words.js';
import type { GroupTopics, LoopTitle } from '../../src/model/findings.js';
import { phrasesOf, type Hit } from '../../src/model/search.js';
import { fold } from '../../src/model/text.js';
import type { Context } from './define.js';
import { FEWEST_TOPICS } from './loops.js';
import type { Scope } from './scope.js';

/** Bounds the loops whose topics are read. */
const MOST_CANDIDATES = 200;
const POSTS_READ = 20;
/** A shorter stem would be the start of too many other words. */
const SHORTEST_STEM = 4;

export interface Match extends GroupTopics {
  source: string;
  /** `same` says what the text says; `wider` is a loop that has all of its words, and more. */
  kind: 'same' | 'wider' | 'related';
  hasAll: boolean;
  /** It shares only one of the text's several telling words. */
  isFaint: boolean;
}

export interface Search {
  /** The best match of each source that has one. */
  best: Match[];
  related: Match[];
  /** Where few titles are related: a post of each topic that has all of the text's telling words. */
  mentions: Hit[];
  searched: number;
  isVague?: boolean;
}

const bare = (text: string): string => fold(text).replace(/[\p{P}\s]+/gu, ' ').trim() || fold(text);
const termsOf = (text: string): string[] => wordsOf(text).filter(({ kind }) => kind !== 'stop').map(({ term }) => term);

/** Titles best first. The very words come before any likeness, and so also serve for a text that has only stop words or emoji. */
function rank(text: string, titles: LoopTitle[], total: number): (LoopTitle & { score: number; same: boolean; isFaint: boolean })[] {
  const wanted = bare(text);
  const exact = titles.filter(({ title }) => bare(title) === wanted).map((title) => ({ ...title, score: title.named ? Infinity : Number.MAX_VALUE, same: true, isFaint: false }));
  const close = closestTitles(text, titles.map(({ title }) => title), total).flatMap(({ index, ...verdict }) => (titles[index] ? [{ ...titles[index], ...verdict }] : []));
  return [...exact, ...close];
}

/** The start that a word's forms have in common, as a search for posts takes it. */
function anyForm({ spelling, term }: Word): string {
  const typed = fold(spelling);
  return term.length >= SHORTEST_STEM && typed.startsWith(term) ? `${term}*` : typed;
}

async function mentionsOf(text: string, { filter }: Scope, { warehouse }: Context): Promise<Hit[]> {
  const phrases = phrasesOf(wordsOf(text).filter(({ kind }) => kind === 'strong').map(anyForm).join(' '));
  if (phrases.length < 2) return [];
  const { hits } = await warehouse.search({ phrases, filter, order: 'best', limit: POSTS_READ });
  return hits.filter((hit) => hit.topic !== null && hits.find(({ topic, source }) => topic === hit.topic && source === hit.source) === hit);
}

/** The loops, and topics that stand alone, that come closest to a text. `wanted` is how many related ones will be shown. */
export async function searchLoops(text: string, wanted: number, scope: Scope, context: Context): Promise<Search> {
  const [{ filter }, { warehouse }] = [scope, context];
  const { titles, total } = await warehouse.loopTitles([...searchKeys(text), fold(text), bare(text)], filter);
  if (isTooVague(text) && !titles.some(({ named, title }) => named && bare(title) === bare(text))) return { best: [], related: [], mentions: [], searched: total, isVague: true };
  const terms = termsOf(text);
  const candidates = new Map<number, { source: string; score: number; same: boolean; hasAll: boolean; isFaint: boolean }>();
  for (const { loop, source, score, same, isFaint, title } of rank(text, titles, total)) {
    const known = candidates.get(loop);
    if (!known && candidates.size === MOST_CANDIDATES) continue;
    const held = new Set(termsOf(title));
    const hasAll = terms.length > 0 && terms.every((term) => held.has(term));
    candidates.set(loop, { source, score: known?.score ?? score, same: same || (known?.same ?? false), hasAll: hasAll || (known?.hasAll ?? false), isFaint: isFaint && (known?.isFaint ?? true) });
  }
  const loops = await warehouse.groupTopics({ by: 'loop', ids: [...candidates.keys()], filter });
  const matches = loops
    .flatMap((loop): (Match & { score: number })[] => {
      const { same, ...candidate } = candidates.get(loop.id) ?? { source: '', score: 0, hasAll: false, isFaint: true };
      return [{ ...loop, ...candidate, kind: same ? 'same' : candidate.hasAll && loop.topics.length > 1 ? 'wider' : 'related' }];
    })
    .sort((a, b) => (a.score === b.score ? b.topics.length - a.topics.length : b.score - a.score));
  const same = matches.filter(({ kind }) => kind === 'same');
  const wider = matches.filter(({ kind }) => kind === 'wider').sort((a, b) => b.topics.length - a.topics.length);
  // One topic in other words is less of an answer than a loop that keeps coming back with all of the words.
  const isOutdone = same.length === 1 && same[0]?.topics.length === 1 && same[0].score <= 1 && (wider[0]?.topics.length ?? 0) >= FEWEST_TOPICS;
  const best: Match[] = same.length && !isOutdone ? same.filter((match) => same.find(({ source }) => source === match.source) === match) : wider.slice(0, 1);
  const others = [...new Set([...same, ...wider, ...matches])].filter((match) => !best.includes(match));
  const close = others.filter(({ isFaint }) => !isFaint);
  const listed = new Set([...best, ...close].flatMap(({ topics }) => topics.map(({ title }) => title)));
  const mentions = close.length < wanted ? (await mentionsOf(text, scope, context)).filter(({ topic }) => !listed.has(topic ?? '')) : [];
  return { best, related: close.length || mentions.length ? close : others, mentions, searched: total };
}
