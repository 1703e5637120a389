import { closestTitles, searchKeys } from '../../src/analysis/loops/lookup.js';
import { wordsOf } from '../../src/analysis/words.js';
import type { GroupTopics, LoopTitle } from '../../src/model/findings.js';
import { fold } from '../../src/model/text.js';
import type { Context } from './define.js';
import type { Scope } from './scope.js';

/** Bounds the loops whose topics are read. */
const MOST_CANDIDATES = 50;

export interface Match extends GroupTopics {
  source: string;
  /** `same` says what the text says; `wider` is a loop that has all of its words, and more. */
  kind: 'same' | 'wider' | 'related';
}

export interface Search {
  /** The best match of each source that has one. */
  best: Match[];
  related: Match[];
  searched: number;
}

const bare = (text: string): string => fold(text).replace(/[\p{P}\s]+/gu, ' ').trim() || fold(text);
const termsOf = (text: string): string[] => wordsOf(text).filter(({ kind }) => kind !== 'stop').map(({ term }) => term);

/** Titles best first. The very words come before any likeness, and so also serve for a text that has only stop words or emoji. */
function rank(text: string, titles: LoopTitle[], total: number): (LoopTitle & { score: number; same: boolean })[] {
  const wanted = bare(text);
  const exact = titles.filter(({ title }) => bare(title) === wanted).map((title) => ({ ...title, score: title.named ? Infinity : Number.MAX_VALUE, same: true }));
  const close = closestTitles(text, titles.map(({ title }) => title), total).flatMap(({ index, score, same }) => (titles[index] ? [{ ...titles[index], score, same }] : []));
  return [...exact, ...close];
}

/** The loops, and topics that stand alone, that come closest to a text. */
export async function searchLoops(text: string, { filter }: Scope, { warehouse }: Context): Promise<Search> {
  const { titles, total } = await warehouse.loopTitles([...searchKeys(text), fold(text), bare(text)], filter);
  const terms = termsOf(text);
  const candidates = new Map<number, { source: string; score: number; same: boolean; hasAll: boolean }>();
  for (const { loop, source, score, same, title } of rank(text, titles, total)) {
    const known = candidates.get(loop);
    if (!known && candidates.size === MOST_CANDIDATES) continue;
    const held = new Set(termsOf(title));
    const hasAll = terms.length > 0 && terms.every((term) => held.has(term));
    candidates.set(loop, { source, score: known?.score ?? score, same: same || (known?.same ?? false), hasAll: hasAll || (known?.hasAll ?? false) });
  }
  const loops = await warehouse.groupTopics({ by: 'loop', ids: [...candidates.keys()], filter });
  const matches = loops
    .flatMap((loop) => {
      const { source = '', score = 0, same, hasAll } = candidates.get(loop.id) ?? {};
      return [{ ...loop, source, score, kind: same ? ('same' as const) : hasAll && loop.topics.length > 1 ? ('wider' as const) : ('related' as const) }];
    })
    .sort((a, b) => (a.score === b.score ? b.topics.length - a.topics.length : b.score - a.score));
  const same = matches.filter(({ kind }) => kind === 'same');
  const best = same.length ? same.filter((match) => same.find(({ source }) => source === match.source) === match) : matches.filter(({ kind }) => kind === 'wider').slice(0, 1);
  return { best, related: matches.filter((match) => !best.includes(match)), searched: total };
}
