import type { Task } from '../../../model/source.js';
import type { Memory } from '../../site.js';
import { isDetour, isFirstPage, looseId, stemOf } from '../address.js';
import { NO_POSTS, refuseGuess } from '../page/complaints.js';
import { readListPage, type ListPage } from '../page/list.js';
import { pagerOf } from '../page/pager.js';
import { readTopicPage } from '../page/topic.js';
import type { View } from '../page/view.js';
import { nextId, walkDown, walkUp } from './id-walk.js';
import { listKey, listTask, onListPage, pollLists } from './list-walk.js';
import { classify, firstState, looksLikeBoard, rootOf, startTask } from './start.js';
import { memoOf, type ListStep, type StartStep, type Started, type State, type Step, type TopicTask, type Yield } from './steps.js';
import { onTopicPage, resume, withoutPage } from './topic-walk.js';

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
  const walks = [walkDown, walkUp].flatMap((walk) => walk(highest, view.page.fetchedAt, view.profile, listed));
  return { ...harvest, state: { ...harvest.state, isListed: true }, tasks: [...(harvest.tasks ?? []), ...walks] };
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
  refuseGuess(read);
  const harvest = onTopicPage(view, read, task, memory);
  const state = step.via === 'id' ? { ...(harvest.state ?? memory.state), highest: Math.max(memory.state.highest ?? 0, Number(step.topic)) } : harvest.state;
  return { ...harvest, state, tasks: [...(harvest.tasks ?? []), ...below], note: read.doubt && 'no date has yet shown whether the day or the month comes first. By the board\'s language, it is the day; "date_order:" settles that' };
}

/** What a fetched page gives, by what the crawl expected of it. */
export function readStep(view: View, task: Task<Step>, memory: Memory<State>): Yield {
  const { step } = task;
  const { state } = memory;
  if (step.kind === 'start' || !state) return onStart(view, { ...task, step: step.kind === 'start' ? step : { kind: 'start', others: [] } }, memory);
  const started = { ...memory, state };
  return step.kind === 'list' ? onList(view, readListPage(view, state.root, state.orders), { ...task, step }, started) : onTopic(view, { ...task, step }, started);
}
