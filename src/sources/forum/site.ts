import type { Task } from '../../model/source.js';
import type { Memory, Page, Site } from '../site.js';
import { pathOf, routesOf } from './address.js';
import { walkDown, walkUp } from './crawl/id-walk.js';
import { listKey, pollLists } from './crawl/list-walk.js';
import { onFailed, onMissing } from './crawl/mishaps.js';
import { readStep } from './crawl/read.js';
import { startPaths, startTask } from './crawl/start.js';
import { memoOf, type State, type Step } from './crawl/steps.js';
import { topicTask } from './crawl/topic-walk.js';
import { ENGINES } from './engines.js';
import { profileFor, viewOf, type BoardOptions, type View } from './page/view.js';
import { parsePage } from './saved-page.js';

function poll(options: BoardOptions, memory: Memory<State>, now: number): Task<Step>[] {
  const { state } = memory;
  if (!state) return startTask(startPaths(options.url));
  const profile = profileFor(state.engine, options);
  if (state.isListed || !profile.topicPath) return pollLists(state, now);
  // The first list that shows a topic replaces these walks with its own.
  const named = Number(routesOf(profile).topicId(pathOf(options.url)) ?? 0);
  const started = { ...memory, state };
  const walks = state.highest === undefined && named ? [...walkDown(named, now, profile, started), ...walkUp(named - 1, now, profile, started)] : walkUp(state.highest ?? 0, now, profile, started);
  return [...pollLists(state, now), ...walks];
}

/** An engine that is one site needs no finding out. */
function presetState({ engine }: BoardOptions): State | undefined {
  const lists = Object.fromEntries(['/forum', '/forum?v=topicos'].map((path) => [listKey(path, routesOf(ENGINES.ludopedia)), { path, depth: 0, readAt: 0 }]));
  return engine === 'ludopedia' ? { engine, root: '/', front: '', lists, orders: {} } : undefined;
}

/** Any board that is read from its pages. */
export function forumSite(options: BoardOptions): Site<Step, State> {
  const see = (page: Page, memory?: Memory<State>): View => viewOf(page, options, memory?.state?.engine);
  const primed = (memory: Memory<State>): Memory<State> => ({ ...memory, state: memory.state ?? presetState(options) });
  return {
    base: new URL('/', options.url).href,

    poll: (memory, now) => poll(options, primed(memory), now),

    recheck: (topicIds, memory) =>
      topicIds.flatMap((topic) => {
        const memo = memoOf(memory, topic);
        const pages = memo ? [{ path: memo.path, page: 1 }, ...(memo.last && memo.last.page > 1 ? [memo.last] : [])] : [];
        return pages.map(({ path, page }) => topicTask({ kind: 'topic', topic, page, way: 'recheck' }, path, 'recheck', undefined));
      }),

    read: (page, task, memory) => readStep(see(page, primed(memory)), task, primed(memory)),

    missing: (status, task, memory, page) => onMissing(status, page, task, primed(memory), options),

    skip: (task, memory) => onFailed(task, primed(memory), options),

    parse: (page, memory) => parsePage(see(page, memory), memory),
  };
}
