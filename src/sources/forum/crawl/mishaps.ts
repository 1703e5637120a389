import type { Task } from '../../../model/source.js';
import { DAY } from '../../../model/time.js';
import type { Memory, Page } from '../../site.js';
import { routesOf } from '../address.js';
import { profileFor, type BoardOptions } from '../page/view.js';
import { nextId } from './id-walk.js';
import { withList } from './list-walk.js';
import { startTask } from './start.js';
import type { State, Step, Yield } from './steps.js';
import { pastPage, withoutPage } from './topic-walk.js';

const LOGIN_FORM = /<input[^>]{1,300}type=["']?password/i;

/** What a 4xx answer means. Undefined where it is an error, and the page is asked for again. */
export function onMissing(status: number, page: Page, task: Task<Step>, memory: Memory<State>, options: BoardOptions): Yield | undefined {
  const { step } = task;
  const { state } = memory;
  const isGone = status === 404 || status === 410;
  // A refusal with no login form may be about Boucle, and is left an error.
  const isClosed = (status === 401 || status === 403) && LOGIN_FORM.test(page.text);
  if (step.kind === 'start' || !state) return step.kind === 'start' && isGone && step.others.length ? { tasks: startTask(step.others) } : undefined;
  if (!isGone && !isClosed) return undefined;
  if (step.kind === 'list') {
    const list = state.lists[step.key];
    if (step.page > 1) return profileFor(state.engine, options).pageParameter ? {} : undefined;
    // A 404 may pass, so a forum is given up only after a day of them.
    if (list?.path === state.front || (isGone && list && !list.barren && page.fetchedAt - list.readAt < DAY)) return undefined;
    return { state: withList(state, step.key, { readAt: page.fetchedAt, barren: true }), note: isClosed ? 'some forums need a login, and are left out' : undefined };
  }
  const started = { ...memory, state };
  if (step.via === 'id') return { tasks: nextId({ ...task, step }, undefined, profileFor(state.engine, options), started) };
  if (isClosed) return { note: 'some topics need a login, and are left out' };
  const tasks = withoutPage({ ...task, step }, started);
  if (tasks) return { tasks };
  if (step.page === 1 && (status === 410 || step.way === 'recheck')) return { deletedTopics: [step.topic] };
  const isStray = step.guess !== undefined && !routesOf(profileFor(state.engine, options)).topicId(task.path);
  return step.way === 'recheck' || isStray ? {} : undefined;
}

/** The pages beyond one that could not be read. */
export function onFailed(task: Task<Step>, memory: Memory<State>, options: BoardOptions): Task<Step>[] | undefined {
  const { step } = task;
  const { state } = memory;
  if (step.kind === 'start') return step.others.length ? startTask(step.others) : undefined;
  if (step.kind === 'list') return step.beyond ? [{ ...task, path: step.beyond, step: { ...step, page: step.page + 1, beyond: undefined } }] : undefined;
  if (step.via !== 'id' || !state) return pastPage({ ...task, step });
  // Its own further pages are found through it, so it is tried again as any listed topic is.
  const again = { ...task, key: `topic:${step.topic}`, trunk: false, step: { ...step, via: undefined } };
  return [again, ...nextId({ ...task, step }, undefined, profileFor(state.engine, options), { ...memory, state })];
}
