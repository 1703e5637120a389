import type { Post, Topic } from '../../../model/post.js';
import type { Lane } from '../../../model/source.js';
import { MINUTE } from '../../../model/time.js';
import type { Memory } from '../../site.js';
import { digest, withIds } from '../identity.js';
import { numberedPath, pagerOf, type Pager } from '../page/pager.js';
import type { TopicPage } from '../page/topic.js';
import type { View } from '../page/view.js';
import { comesRound, extend, memoOf, type Floor, type Memo, type Started, type State, type TopicStep, type TopicTask, type Yield } from './steps.js';

/** A walk back over more pages than this waits for the rest of the history. */
const LONG_TOPIC_PAGES = 50;

export function topicTask(step: TopicStep, path: string, lane: Lane, time: number | undefined): TopicTask {
  const { topic, way, page, floor } = step;
  const walk = way === 'on' ? '' : way === 'recheck' ? `:recheck:${page}` : `:gap:${floor?.page}:${floor?.time ?? ''}`;
  return { key: `topic:${topic}${walk}`, path, lane, time, step };
}

/** Where to read a topic that has new posts: at the page that was its last. */
export function resume(about: Pick<TopicStep, 'topic' | 'title' | 'forum' | 'guess'>, { path, last }: Memo, lane: Lane, time: number | undefined): TopicTask {
  const step: TopicStep = { kind: 'topic', ...about, page: 1, way: 'on' };
  return last && last.page > 1 ? topicTask({ ...step, page: last.page, via: 'memo' }, last.path, lane, time) : topicTask(step, path, lane, time);
}

/** What a step hands on to the next. */
const onward = ({ topic, title, forum, noJump }: TopicStep, page: number, way: TopicStep['way']): TopicStep => ({ kind: 'topic', topic, title, forum, noJump, page, way });

/** Where to go when a page that no link promised is not there. Undefined where a link did promise it. */
export function withoutPage(task: TopicTask, memory: Started): TopicTask[] | undefined {
  const { step, lane, time } = task;
  const { via } = step;
  const memo = memoOf(memory, step.topic);
  if (via === 'jump') return pastPage(task);
  if (via === 'memo' && memo) return [topicTask(onward(step, 1, 'on'), memo.path, lane, time)];
  return via ? [] : undefined;
}

/** How to go on past a page that cannot be read. Undefined where no other page was offered. */
export function pastPage({ step, lane, time }: TopicTask): TopicTask[] | undefined {
  const { way, page, floor, beyond } = step;
  if (way === 'back' && floor) {
    if (page - 1 <= floor.page) return [];
    return [beyond ? topicTask({ ...onward(step, page - 1, way), floor }, beyond, lane, time) : topicTask({ ...onward(step, floor.page + 1, 'fill'), floor }, floor.next, lane, time)];
  }
  if (step.via === 'jump' && floor) return [topicTask({ ...onward(step, floor.page + 1, 'on'), noJump: true }, floor.next, lane, time)];
  return beyond ? [topicTask({ ...onward(step, page + 1, way), floor }, beyond, lane, time)] : undefined;
}

/** The page before this one or, where the pager does not offer it, the gap's first. */
function closeGap(step: TopicStep, floor: Floor, pager: Pager, [oldest]: Post[]): TopicTask[] {
  const left = step.page - 1 - floor.page;
  if (left <= 0 || !oldest || (oldest.between?.[1] ?? 0) <= (floor.time ?? -1)) return [];
  const lane = floor.time === undefined ? (left > LONG_TOPIC_PAGES ? 'long' : 'backfill') : 'fresh';
  const before = pager.pages.get(step.page - 1) ?? (left === 1 ? floor.next : undefined);
  const [page, way] = before ? ([step.page - 1, 'back'] as const) : ([floor.page + 1, 'fill'] as const);
  return [topicTask({ ...onward(step, page, way), floor, beyond: before && pager.pages.get(page - 1) }, before ?? floor.next, lane, oldest.between?.[1])];
}

/** The next page or, in a long topic, the last: recent posts come first, and `since` may spare the rest. */
function goOn({ step, lane, time }: TopicTask, view: View, pager: Pager, signature: string, mayJump: boolean, isFull: boolean): TopicTask[] {
  const { page, way, floor } = step;
  const trail = extend(step.trail, signature);
  const { pageParameter } = view.profile;
  const next = pager.next ?? (pageParameter && isFull ? numberedPath(view.path, pageParameter, page + 1) : undefined);
  if (!next) return [];
  const last = Math.max(0, ...pager.pages.keys());
  const lastPath = pager.pages.get(last);
  if (mayJump && lastPath && last > page + 2) return [topicTask({ ...onward(step, last, 'on'), via: 'jump', floor: { page, next }, trail }, lastPath, lane, time)];
  return [topicTask({ ...onward(step, page + 1, way), floor: way === 'fill' ? floor : undefined, via: pager.next ? undefined : 'probe', trail, beyond: pager.pages.get(page + 2) }, next, lane, time)];
}

/** What a page says of its topic. Later pages often add their number to the title. */
export function describe(read: TopicPage, id: string, origin: string, step?: TopicStep): { topic: Topic; forums: Yield['forums'] } {
  const isFirst = step ? step.page === 1 : read.isFirst;
  const isNamed = read.method === 'profile' || read.method === 'embedded data';
  const listed = step?.title?.replace(/(\.{3}|…)$/, '');
  const title = isNamed || !listed || read.title?.startsWith(listed) ? (read.title ?? step?.title) : step?.title;
  const forum = read.forum ?? step?.forum;
  return {
    topic: { id, title: isFirst || isNamed || !step ? title : undefined, forumId: forum?.id, tags: read.tags, url: isFirst ? origin + read.path : undefined },
    forums: forum ? [forum] : [],
  };
}

export function markOpening(posts: Post[]): Post[] {
  const oldest = Math.min(...posts.map(({ time }) => time));
  return posts.map((post, index) => (index === 0 && post.time <= oldest ? { ...post, opening: true } : post));
}

/** A topic keeps the id that it was stored under, though a changed profile reads another from its address. */
export function storedId({ page }: View, read: TopicPage, memory: Memory<State> | undefined): string {
  if (!memory || memory.postIds(read.id).length) return read.id;
  return memoOf(memory, read.id)?.alias ?? memory.topicAt(new URL(page.url).origin + read.path) ?? read.id;
}

/** Stores one page of a topic, and names the pages that follow from it. */
export function onTopicPage(view: View, read: TopicPage, asked: TopicTask, memory: Started): Yield {
  // A merged topic's old address leads to the new one.
  const id = read.certain || asked.step.page === 1 ? storedId(view, read, memory) : asked.step.topic;
  const isElsewhere = id !== asked.step.topic;
  const task = isElsewhere ? { ...asked, step: { ...asked.step, topic: id } } : asked;
  const { step } = task;
  const signature = digest(read.posts.map((post) => post.id ?? [post.number, post.author, post.text, post.between[1] - post.between[0] > MINUTE || post.time]));
  if (comesRound(step.trail, signature)) return { tasks: step.via === 'jump' ? withoutPage(task, memory) : [] };

  const known = memoOf(memory, step.topic);
  const all = withIds(read.posts, step.topic, memory);
  const posts = step.page === 1 ? markOpening(all) : all;
  // Some boards repeat the opening post at the top of every page.
  const own = step.page === 1 ? posts : posts.filter((post) => post.id !== known?.opening?.id);
  const inOrder = own.every((post, index) => (post.between?.[1] ?? 0) > (own[index - 1]?.between?.[0] ?? 0)) && (step.page === 1 || known?.last !== undefined);
  const pager = pagerOf(view, step.page, read.blocks, known?.path);
  const { fullPage } = memory.state;

  const tasks = step.way === 'on' || step.way === 'fill' ? goOn(task, view, pager, signature, step.way === 'on' && inOrder && !step.noJump, all.length >= (fullPage ?? 0)) : [];
  // A topic can grow without its row showing it.
  if (step.way === 'recheck' && step.page === known?.last?.page) tasks.push(...goOn({ ...task, step: { ...step, way: 'on' }, lane: 'fresh', time: view.page.fetchedAt }, view, pager, signature, false, all.length >= (fullPage ?? 0)));
  if (step.floor && (step.way === 'back' || step.via === 'jump')) tasks.push(...closeGap(step, step.floor, pager, own));
  // Deletions move posts up, so new ones can be on the page before the one that was last.
  if (step.via === 'memo' && known?.last && !own.some((post) => post.id === known.last?.post)) tasks.push(...closeGap(step, { page: 0, next: known.path, time: known.last.time }, pager, own));

  const [first, latest] = [posts[0], own.at(-1)];
  const memo: Memo = {
    path: known?.path ?? (step.page === 1 ? view.path : read.path),
    seen: known?.seen,
    opening: step.page === 1 && first ? { id: first.id, time: first.time } : known?.opening,
    last: step.way !== 'on' || !latest ? known?.last : inOrder ? { path: view.path, page: step.page, post: latest.id, time: latest.time } : undefined,
  };
  const { topic, forums } = describe(read, step.topic, new URL(view.page.url).origin, step);
  const alias = isElsewhere ? [{ id: asked.step.topic, memo: { path: asked.path, seen: memoOf(memory, asked.step.topic)?.seen, alias: id } }] : [];
  const filled = step.page === 2 && step.via === 'probe' ? memory.postIds(step.topic).filter((earlier) => !all.some((post) => post.id === earlier)).length : 0;
  return {
    forums,
    topics: [{ ...topic, memo }, ...alias],
    posts,
    tasks,
    state: { ...memory.state, orders: read.orders, fullPage: filled ? Math.min(filled, fullPage ?? filled) : fullPage },
    problem: read.problem,
    retry: task,
  };
}
