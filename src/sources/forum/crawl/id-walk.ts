import type { Engine } from '../engines.js';
import { memoOf, type Started, type State, type TopicStep, type TopicTask } from './steps.js';

/** A walk up the ids ends after this many in a row that are no topic. */
const MOST_MISSES = 20;

function idTask(id: number, misses: number | undefined, time: number | undefined, { topicPath }: Partial<Engine>, { root }: State): TopicTask[] {
  const step: TopicStep = { kind: 'topic', topic: String(id), page: 1, way: 'on', via: 'id', misses };
  const key = misses === undefined ? 'ids' : 'ids:up';
  return topicPath && id > 0 ? [{ key, path: root + topicPath.replace('{id}', step.topic), lane: 'backfill', time, trunk: true, step }] : [];
}

/** Ids rise with time, so `time`, that of the last topic found, lets `since` end the walk down. */
function topicBelow(id: number, time: number | undefined, engine: Partial<Engine>, memory: Started): TopicTask[] {
  let below = id - 1;
  while (below > 0 && memoOf(memory, String(below))) below--;
  return idTask(below, undefined, time, engine, memory.state);
}

/** Walks both ways from a topic that is known, for those that no list shows. */
export function walkFrom(id: number, now: number, engine: Partial<Engine>, memory: Started): TopicTask[] {
  return [...topicBelow(id, now, engine, memory), ...walkUp(id, now, engine, memory)];
}

export function walkUp(id: number, now: number, engine: Partial<Engine>, { state }: Started): TopicTask[] {
  return idTask(id + 1, 0, now, engine, state);
}

/** The id after one that has been tried. `openedAt` is given where that was a topic. */
export function nextId({ step, time }: TopicTask, openedAt: number | undefined, engine: Partial<Engine>, memory: Started): TopicTask[] {
  const id = Number(step.topic);
  if (step.via !== 'id') return [];
  if (step.misses === undefined) return topicBelow(id, openedAt ?? time, engine, memory);
  const misses = openedAt === undefined ? step.misses + 1 : 0;
  return misses < MOST_MISSES ? idTask(id + 1, misses, time, engine, memory.state) : [];
}
