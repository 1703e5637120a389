import type { Task } from '../../model/source.js';
import type { Memory, Page, Site } from '../site.js';
import { isDetour, isFirstPage, looseId, pathOf, routesOf, stemOf } from './address.js';
import { nextId, walkFrom, walkUp } from './crawl/id-walk.js';
import { listKey, listTask, onListPage, pollLists } from './crawl/list-walk.js';
import { onFailed, onMissing } from './crawl/mishaps.js';
import { classify, firstState, looksLikeBoard, rootOf, startPaths, startTask } from './crawl/start.js';
import { memoOf, type ListStep, type StartStep, type Started, type State, type Step, type TopicTask, type Yield } from './crawl/steps.js';
import { describe, markOpening, onTopicPage, resume, storedId, topicTask, withoutPage } from './crawl/topic-walk.js';
import { ENGINES } from './engines.js';
import { withIds } from './identity.js';
import { readListPage, type ListPage } from './page/list.js';
import { pagerOf } from './page/pager.js';
import { readTopicPage, type TopicPage } from './page/topic.js';
import { profileFor, viewOf, type BoardOptions, type View } from './page/view.js';

const NO_POSTS = 'it holds no posts. It may need a login, or its markup may have changed';

const doubtOf = ({ sampleDate }: TopicPage): string => `nothing on the page tells whether "${sampleDate}" has its day or its month first`;
const guessOf = (read: TopicPage): string => `${doubtOf(read)}. It was read as ${read.calendar.order}; "date_order:" settles that`;

function onStart(view: View, { step }: Task<StartStep>, memory: Memory<State>): Yield {
  if (!looksLikeBoard(view) && step.others.length) return { tasks: startTask(step.others) };
  const found = classify(view, rootOf(view));
  const state = firstState(view, found);
  const now = view.page.fetchedAt;
  const key = listKey(state.front, view.routes);
  const lists = pollLists(state, now).filter((task) => 'topic' in found || task.step.key !== key);
  // The page that was named may be one that no list leads to.
  const named = [...step.others, ...('topic' in found ? [pagerOf(view, 1, found.topic.blocks).pages.get(1) ?? view.path] : [])]
    .filter((path) => !view.engine && isFirstPage(path) && !isDetour(path) && !state.lists[listKey(path, view.routes)])
    .map((path) => resume({ topic: view.routes.topicId(path) ?? looseId(path), guess: { depth: 0 } }, { path }, 'fresh', now));
  if ('topic' in found) return { state, tasks: [...lists, ...named] };
  const harvest = onList(view, found.list, listTask(key, { path: state.front, depth: 0, readAt: 0 }, now), { ...memory, state });
  return { ...harvest, tasks: [...lists, ...named, ...(harvest.tasks ?? [])] };
}

function onList(view: View, read: ListPage, task: Task<ListStep>, memory: Started): Yield {
  const { state } = memory;
  const isEmpty = read.topics.length + read.forums.length + read.others.length === 0;
  if (isEmpty && task.step.page === 1 && state.lists[task.step.key]?.path === state.front && !view.profile.lists?.length) throw new Error('it lists no forum or topic. It may need a login, or its markup may have changed');
  const { dateOrder } = view.options;
  const shown = Object.values(read.orders).find((order) => order !== dateOrder && dateOrder !== 'ymd');
  const note = dateOrder && shown && `the board prints dates that can only be ${shown}, but "date_order:" is ${dateOrder}. If that is wrong, correct it and run "boucle reparse"`;
  const harvest = { ...onListPage(view, read, task, memory), note };
  if (!view.profile.topicPath || state.isListed || !harvest.state || read.topics.length === 0) return harvest;
  const highest = Math.max(...read.topics.map(({ id }) => Number(id)));
  const listed = { ...memory, topicMemo: (id: string) => read.topics.find((row) => row.id === id) ?? memory.topicMemo(id) };
  return { ...harvest, state: { ...harvest.state, isListed: true }, tasks: [...(harvest.tasks ?? []), ...walkFrom(highest, view.page.fetchedAt, view.profile, listed)] };
}

/** A link of unknown kind has led to a list, which is polled from now on. */
function onNewList(view: View, read: ListPage, { step, path }: TopicTask, memory: Started): Yield {
  const key = stemOf(path);
  const list = { path, depth: step.guess?.depth ?? 0, readAt: 0, ...memory.state.lists[key] };
  return onListPage(view, read, listTask(key, list, view.page.fetchedAt), { ...memory, state: { ...memory.state, lists: { ...memory.state.lists, [key]: list } } });
}

function onTopic(view: View, task: TopicTask, memory: Started): Yield {
  const { step } = task;
  const { root, orders } = memory.state;
  const found = step.guess ? classify(view, root, orders) : { topic: readTopicPage(view, orders) };
  if ('list' in found) {
    const { ordered, forums, others } = found.list;
    // A row with a date promises posts, or further rows.
    const isHollow = step.guess?.dated && forums.length === 0 && !ordered.some(({ activeAt }) => activeAt) && others.length < 3;
    if (isHollow || (view.routes.topicId(view.path) && ordered.length < 2)) throw new Error(NO_POSTS);
    return onNewList(view, found.list, task, memory);
  }
  const read = found.topic;
  const below = nextId(task, read.posts[0]?.between[1], view.profile, memory);
  if (read.posts.length === 0) {
    // A pager can count one page too many.
    const isPastTheEnd = step.page > 1 && step.way !== 'back' && read.title === step.title && !pagerOf(view, step.page, []).next;
    const tasks = read.problem ? undefined : (withoutPage(task, memory) ?? (isPastTheEnd ? [] : undefined));
    if (!tasks) throw new Error(read.problem ?? NO_POSTS);
    return { tasks: [...tasks, ...below] };
  }
  const first = step.guess && !read.certain ? pagerOf(view, 1, read.blocks).pages.get(1) : undefined;
  // The link led to a later page, by an address that does not show it.
  if (first && stemOf(view.path).startsWith(stemOf(first)) && looseId(first) !== read.id) {
    return { tasks: [resume({ topic: looseId(first) }, memoOf(memory, looseId(first)) ?? { path: first }, task.lane, task.time)] };
  }
  if (read.doubt && !step.waited && !task.aside && step.way !== 'recheck') return { tasks: [{ ...task, lane: 'long', step: { ...step, waited: true } }] };
  if (read.doubt && !read.doubt.byLanguage) throw new Error(`${doubtOf(read)}. Set "date_order:" to dmy or mdy`);
  const harvest = onTopicPage(view, read, task, memory);
  const state = step.via === 'id' ? { ...(harvest.state ?? memory.state), highest: Math.max(memory.state.highest ?? 0, Number(step.topic)) } : harvest.state;
  return { ...harvest, state, tasks: [...(harvest.tasks ?? []), ...below], note: read.doubt && 'no date has yet shown whether the day or the month comes first. By the board\'s language, it is the day; "date_order:" settles that' };
}

function parsePage(view: View, memory: Memory<State> | undefined): Yield {
  const { origin } = new URL(view.page.url);
  const orders = memory?.state?.orders;
  const found = view.routes.topicId(view.path) ?? view.page.kept ? { topic: readTopicPage(view, orders) } : classify(view, memory?.state?.root ?? rootOf(view), orders);
  if ('list' in found) {
    const rows = found.list.topics;
    if (rows.length === 0) throw new Error('it holds no posts, and does not look like a forum');
    return { topics: rows.map(({ id, title, path, pinned, activeAt }) => ({ id, title, url: origin + path, pinned, activeAt })) };
  }
  const read = found.topic;
  if (read.posts.length === 0) throw new Error(read.problem ?? NO_POSTS);
  if (memory && read.doubt && !read.doubt.byLanguage) throw new Error(`${doubtOf(read)}. Set "date_order:" to dmy or mdy`);
  const { kept } = view.page;
  const own = storedId(view, read, memory);
  const id = kept?.topicId ?? own;
  const posts = withIds(read.posts, id, memory, kept?.postIds);
  // On an unknown engine, a later page's address may not show that it is one.
  const opening = memory && !view.engine ? memoOf(memory, id)?.opening : undefined;
  const isFirst = read.isFirst && (opening ? posts[0]?.id === opening.id : read.certain || id === own);
  const { topic, forums } = describe({ ...read, isFirst }, id, origin);
  return { forums, topics: [topic], posts: isFirst ? markOpening(posts) : posts, problem: read.problem, note: read.doubt && guessOf(read) };
}

function poll(options: BoardOptions, memory: Memory<State>, now: number): Task<Step>[] {
  const { state } = memory;
  if (!state) return startTask(startPaths(options.url));
  const profile = profileFor(state.engine, options);
  if (state.isListed || !profile.topicPath) return pollLists(state, now);
  // The first list that shows a topic replaces these walks with its own.
  const named = Number(routesOf(profile).topicId(pathOf(options.url)) ?? 0);
  const started = { ...memory, state };
  const walks = state.highest === undefined && named ? [...walkFrom(named, now, profile, started).filter(({ step }) => step.misses === undefined), ...walkUp(named - 1, now, profile, started)] : walkUp(state.highest ?? 0, now, profile, started);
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

    read(page, task, stored) {
      const { step } = task;
      const memory = primed(stored);
      const { state } = memory;
      const view = see(page, memory);
      if (step.kind === 'start' || !state) return onStart(view, { ...task, step: step.kind === 'start' ? step : { kind: 'start', others: [] } }, memory);
      const started = { ...memory, state };
      return step.kind === 'list' ? onList(view, readListPage(view, state.root, state.orders), { ...task, step }, started) : onTopic(view, { ...task, step }, started);
    },

    missing: (status, task, memory, page) => onMissing(status, page, task, primed(memory), options),

    skip: (task, memory) => onFailed(task, primed(memory), options),

    parse: (page, memory) => parsePage(see(page, memory), memory),
  };
}
