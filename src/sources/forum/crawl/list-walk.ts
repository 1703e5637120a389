import type { Forum, Topic } from '../../../model/post.js';
import type { Task } from '../../../model/source.js';
import { DAY } from '../../../model/time.js';
import { looseId, stemOf, type Routes } from '../address.js';
import { digest } from '../identity.js';
import { titleOf } from '../page/heading.js';
import type { ListPage } from '../page/list.js';
import { numberedPath, pagerOf } from '../page/pager.js';
import type { Row } from '../page/rows.js';
import type { View } from '../page/view.js';
import { comesRound, extend, hasChanged, memoOf, sighted, type KnownList, type ListStep, type Started, type State, type Step, type Yield } from './steps.js';
import { resume } from './topic-walk.js';

/** Forums whose row shows no change are read all the same, this many at each poll, in turn. */
const QUIET_LISTS_PER_POLL = 20;
/** Where rows show neither a date nor a count, the topics of this many pages are looked at at each poll. */
const MUTE_PAGES = 5;
const MOST_LISTS = 3000;
/** How many links of unknown kind are followed in a row: from rows with a date, and from any other. */
const DEEPEST = { dated: 5, undated: 3 };

export const listKey = (path: string, routes: Routes): string => routes.forumId(path) ?? stemOf(path);

/** A list's first page. Its time puts it ahead of every topic, so that the newest posts of all forums come first. */
export function listTask(key: string, { path, newest, seen }: KnownList, now: number): Task<ListStep> {
  // A list that waits its turn must be read to give up its place.
  return { key: `list:${key}`, path, lane: 'fresh', time: now + DAY, conditional: !seen, step: { kind: 'list', key, page: 1, startedAt: now, downTo: newest } };
}

export function pollLists({ lists, front }: State, now: number): Task<ListStep>[] {
  const all = Object.entries(lists).sort(([, a], [, b]) => a.readAt - b.readAt);
  const quiet = all.filter(([, list]) => list.seen && !list.barren && list.path !== front).slice(0, QUIET_LISTS_PER_POLL);
  const due = all.filter(([, list]) => list.path === front || (list.barren ? Math.abs(now - list.readAt) > DAY : !list.seen));
  return [...due, ...quiet].map(([key, list]) => ({ ...listTask(key, list, now), ...(list.path === front ? { trunk: true, time: undefined } : {}) }));
}

export function withList(state: State, key: string, changes: Partial<KnownList>): State {
  const known = state.lists[key];
  return known ? { ...state, lists: { ...state.lists, [key]: { ...known, ...changes } } } : state;
}

/** The work that one page of a list gives. */
class Errands {
  readonly tasks: Task<Step>[] = [];
  readonly topics: Topic[] = [];
  readonly lists: State['lists'];

  constructor(
    private readonly view: View,
    private readonly step: ListStep,
    private readonly memory: Started,
    private readonly forum: Forum | undefined,
  ) {
    this.lists = { ...memory.state.lists };
  }

  private get now(): number {
    return this.view.page.fetchedAt;
  }

  list(key: string, row: Row, depth: number): void {
    const known = this.lists[key];
    if (key === this.step.key || (!known && Object.keys(this.lists).length >= MOST_LISTS)) return;
    // A forum's name in a breadcrumb or a menu says nothing of its posts.
    const isNews = row.activeAt !== undefined && hasChanged(row, known?.seen);
    if (known && !isNews) return;
    const list = { path: row.path, depth, readAt: this.now, ...known, seen: isNews ? sighted(row, known?.seen, this.now) : undefined };
    this.lists[key] = list;
    // Lists that name each other must not send the crawl round in a circle.
    if (!known || known.seen) this.tasks.push(listTask(key, list, this.now));
  }

  topic(id: string, row: Row, depth: number | undefined, isListed: boolean): void {
    const known = memoOf(this.memory, id);
    const mayHaveChanged = row.isMute && isListed && this.step.page <= MUTE_PAGES && (known?.seen?.at ?? 0) < this.step.startedAt;
    if (!hasChanged(row, known?.seen) && !mayHaveChanged) return;
    const memo = { ...known, path: known?.last && known.last.page > 1 ? known.path : row.path, seen: sighted(row, known?.seen, this.now) };
    const guess = depth === undefined || known?.opening || known?.alias ? undefined : { depth, dated: row.activeAt !== undefined };
    const activeAt = row.activeAt && Math.min(row.activeAt, this.now);
    const lane = this.step.page > 1 && this.step.downTo === undefined ? 'backfill' : 'fresh';
    this.tasks.push(resume({ topic: memo.alias ?? id, title: row.title || undefined, forum: this.forum, guess }, (memo.alias && memoOf(this.memory, memo.alias)) || memo, lane, activeAt ?? this.now));
    this.topics.push({ id, activeAt, pinned: row.pinned, memo });
  }
}

/** Whether the list is to be read further: down to its end the first time, and later while its last row is news. */
function goesOn({ downTo, page }: ListStep, last: Row | undefined, isNews: boolean): boolean {
  return downTo === undefined || !last || isNews || (last.isMute === true && page < MUTE_PAGES) || (page > 1 && (last.activeAt ?? 0) > downTo);
}

export function onListPage(view: View, read: ListPage, { step }: Task<ListStep>, memory: Started): Yield {
  const { routes, page, profile, engine } = view;
  const { key } = step;
  const rows = [...read.topics, ...read.others];
  const signature = digest((read.ordered.length ? read.ordered : rows).map(({ path }) => stemOf(path)));
  if (comesRound(step.trail, signature)) return {};

  const known = memory.state.lists[key];
  const depth = known?.depth ?? 0;
  const name = known?.path === memory.state.front || profile.lists ? undefined : titleOf({ ...view, profile: {} });
  const errands = new Errands(view, step, memory, name ? { id: key.replace(/^\//, ''), name } : undefined);
  for (const row of read.forums) errands.list(row.id, row, depth);
  const isListed = (row: Row): boolean => row.pinned || read.ordered.includes(row);
  for (const row of read.topics) errands.topic(row.id, row, engine ? undefined : depth + 1, isListed(row));
  for (const row of read.others) {
    if (errands.lists[stemOf(row.path)]) errands.list(stemOf(row.path), row, depth + 1);
    else if (depth < DEEPEST[row.activeAt ? 'dated' : 'undated']) errands.topic(looseId(row.path), row, depth + 1, isListed(row) && memoOf(memory, looseId(row.path))?.opening !== undefined);
  }

  const last = read.ordered.at(-1);
  const isNews = last !== undefined && hasChanged(last, memoOf(memory, routes.topicId(last.path) ?? looseId(last.path))?.seen);
  const parameter = read.hasNext ? 'page' : profile.pageParameter;
  const pager = pagerOf(view, step.page, rows.flatMap(({ spot }) => spot ?? []), known?.path);
  const next = pager.next ?? (parameter && read.topics.length ? numberedPath(view.path, parameter, step.page + 1) : undefined);
  if (next && rows.length && goesOn(step, last, isNews)) {
    const onward: ListStep = { ...step, page: step.page + 1, trail: extend(step.trail, signature), beyond: pager.pages.get(step.page + 2) };
    const isHistory = step.downTo === undefined;
    // Two rows, in case the last is a pinned topic that nothing marks.
    const time = Math.min(Math.max(...read.ordered.slice(-2).map(({ activeAt }) => activeAt ?? Infinity), last ? 0 : Infinity), page.fetchedAt);
    errands.tasks.push({ key: `list:${key}:${step.downTo ?? 'all'}`, path: next, lane: isHistory ? 'backfill' : 'fresh', time, trunk: isHistory, step: onward });
  }

  const state = { ...memory.state, lists: errands.lists, orders: read.orders };
  const newest = Math.max(known?.newest ?? 0, ...read.ordered.map(({ activeAt }) => Math.min(activeAt ?? 0, page.fetchedAt)));
  const barren = !routes.forumId(view.path) && read.topics.length + read.others.filter(({ activeAt, path }) => activeAt ?? !errands.lists[stemOf(path)]).length === 0;
  return { topics: errands.topics, tasks: errands.tasks, state: step.page === 1 ? withList(state, key, { readAt: page.fetchedAt, newest, barren }) : state };
}
