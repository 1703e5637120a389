import { keywordPattern } from '../../src/analysis/keywords.js';
import type { AlertState, Found } from '../../src/model/alert.js';
import { reads } from '../../src/model/attribute.js';
import type { Queued } from '../../src/model/delivery.js';
import { messageOf } from '../../src/model/errors.js';
import type { NewPost } from '../../src/model/news.js';
import { dayOf } from '../../src/model/period.js';
import type { Filter } from '../../src/model/question.js';
import type { SourceStatus } from '../../src/model/status.js';
import { fold } from '../../src/model/text.js';
import { DAY, HOUR, MINUTE } from '../../src/model/time.js';
import { falls, spikes } from './swings.js';
import { collectedUpTo, filterOf, watchedSources, type Alert, type Watching } from './watching.js';

/** A post that turns up this long after its time was collected is history, not news. */
const LATENESS_MS = 6 * HOUR;
/** A burst that goes on is told of after this long. */
const LONGEST_BURST_MS = MINUTE;
const MOST = { idsPerLook: 50_000, heldPosts: 500, toldSwings: 200 };

export function firstState(lastId: number, sources: SourceStatus[]): AlertState {
  return { firstId: lastId, upTo: lastId, collected: collectedTimes(sources), fired: 0, told: [] };
}

function collectedTimes(sources: SourceStatus[]): AlertState['collected'] {
  return Object.fromEntries(sources.flatMap((source) => (collectedUpTo(source) ? [[source.name, collectedUpTo(source) ?? 0]] : [])));
}

function matcher({ plan }: Alert, zone: string): (post: NewPost) => boolean {
  const pattern = plan.words === undefined ? undefined : keywordPattern(plan.words);
  const says = (text: string | null): boolean => !pattern || (text !== null && pattern.test(fold(text)));
  if (plan.kind !== 'loop') return ({ text, title }) => says(text) || says(title);
  return ({ time, title, loopSince }) => loopSince !== null && dayOf(loopSince, zone) < dayOf(time, zone) && says(title);
}

/** Reads the posts that were stored since the last look. `upTo` stops short of any that wait for analysis. */
async function findNews(alert: Alert, state: AlertState, sources: SourceStatus[], filter: Filter, stored: number, watching: Watching): Promise<{ found: Found; upTo: number }> {
  const { warehouse, zone, now } = watching;
  const { kind, words } = alert.plan;
  const needsScores = kind === 'sentiment' || filter.lang !== undefined || filter.conditions?.some(({ attribute }) => reads(attribute, 'lang'));
  let upTo = Math.max(state.upTo, Math.min(stored, state.upTo + MOST.idsPerLook, needsScores ? await warehouse.lastScoredId() : Infinity));

  const arrivals = [];
  for (const source of sources) {
    const firstCollected = await warehouse.firstCollected(source.name);
    if (firstCollected === undefined) continue;
    // Many forums print their times to the minute.
    const from = Math.floor(Math.max(alert.since, firstCollected) / MINUTE) * MINUTE;
    const start = Math.max(from, (state.collected[source.name] ?? 0) - LATENESS_MS);
    const own = { ...filter, source: source.name, span: { start, end: now + DAY } };
    const posts = await warehouse.newPosts({ filter: own, afterId: state.upTo, lastId: upTo }, { text: kind === 'keyword' && words !== undefined, loops: kind === 'loop' });
    upTo = Math.min(upTo, (posts.find(({ ungrouped }) => ungrouped)?.id ?? Infinity) - 1);
    if (posts.length) arrivals.push({ source, filter: own, from, posts });
  }

  const found: Found = { posts: [], earlier: 0, swings: [] };
  if (kind === 'spike' || kind === 'sentiment') {
    for (const one of arrivals) found.swings.push(...(await (kind === 'spike' ? spikes : falls)({ ...one, afterId: state.firstId, lastId: upTo }, alert.plan, state, watching)));
  } else {
    const matches = matcher(alert, zone);
    found.posts = arrivals.flatMap(({ posts }) => posts.filter((post) => post.id <= upTo && matches(post))).sort((a, b) => a.time - b.time).map(({ id }) => id);
  }
  return { found, upTo };
}

function withFound(state: AlertState, { posts, swings }: Found, now: number): AlertState {
  const held = state.held ?? { posts: [], earlier: 0, swings: [], since: now };
  const all = [...held.posts, ...posts];
  const others = held.swings.filter(({ source, start }) => !swings.some((swing) => swing.source === source && swing.start === start));
  return {
    ...state,
    held: { since: held.since, posts: all.slice(-MOST.heldPosts), earlier: held.earlier + Math.max(all.length - MOST.heldPosts, 0), swings: [...others, ...swings] },
  };
}

/** Looks at what has been stored since the last look, and queues a message if one is due. Gives whether more is left to look at. */
export async function lookAt(alert: Alert, watching: Watching): Promise<{ more: boolean }> {
  const { warehouse, now } = watching;
  const { key, to, plan } = alert;
  const before = await warehouse.watchState<AlertState>(key);
  if (!before) return { more: false };
  const messages: Queued[] = [];
  let state = before;
  let isBursting = false;

  // The sources are read before the ids, so that all that they say is collected is among those ids.
  const sources = await watchedSources(plan, watching);
  const stored = await warehouse.lastPostId();
  if (stored > before.upTo || before.problem !== undefined) {
    const filter = await filterOf(plan, sources, watching).catch(messageOf);
    if (typeof filter === 'string') {
      if (before.problem === undefined) messages.push({ slot: `unchecked ${now}`, to, dueAt: now, notice: { kind: 'unchecked', error: filter } });
      state = { ...state, problem: filter };
    } else {
      const { found, upTo } = await findNews(alert, state, sources, filter, stored, watching);
      isBursting = found.posts.length + found.swings.length > 0;
      state = { ...(isBursting ? withFound(state, found, now) : state), upTo, problem: undefined };
    }
  }
  if (state.upTo >= stored) state = { ...state, collected: { ...state.collected, ...collectedTimes(sources) } };

  const { held, firedAt } = state;
  // By distance, so that a clock that is set back does not lengthen a wait without end.
  const hasCooled = firedAt === undefined || Math.abs(now - firedAt) >= plan.cooldownMs;
  if (held && hasCooled && (!isBursting || Math.abs(now - held.since) >= LONGEST_BURST_MS)) {
    const { posts, earlier, swings } = held;
    messages.push({ slot: String(state.fired + 1), to, dueAt: now, notice: { kind: 'found', found: { posts, earlier, swings } } });
    const told = [...state.told, ...swings.map(({ source, start, end }) => ({ source, start, end }))].slice(-MOST.toldSwings);
    state = { ...state, held: undefined, fired: state.fired + 1, firedAt: now, told };
  }
  if (JSON.stringify(state) !== JSON.stringify(before)) await warehouse.saveWatch(key, state, messages);
  return { more: state.upTo - before.upTo === MOST.idsPerLook };
}
