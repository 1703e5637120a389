import type { Engine } from '../engines.js';
import { memoOf, type Started, type TopicStep, type TopicTask } from './steps.js';

type Walk = NonNullable<TopicStep['ids']>;

/** A walk ends after this many ids in a row that are no topic. Going down, that means that the pages cannot be read. */
const MOST_MISSES = { up: 20, down: 500 };

/** The next id that no list has brought. Ids rise with time, so `time`, that of the last topic found, lets `since` end a walk down. */
function stepFrom(from: number, ids: Walk, time: number | undefined, { topicPath }: Partial<Engine>, memory: Started): TopicTask[] {
  const way = ids.by > 0 ? 'up' : 'down';
  let id = from + ids.by;
  while (way === 'down' && id > 0 && memoOf(memory, String(id))) id--;
  if (!topicPath || id <= 0 || ids.misses >= MOST_MISSES[way]) return [];
  const step: TopicStep = { kind: 'topic', topic: String(id), page: 1, way: 'on', via: 'id', ids };
  return [{ key: `ids:${way}`, path: memory.state.root + topicPath.replace('{id}', step.topic), lane: 'backfill', time, trunk: true, step }];
}

export const walkDown = (id: number, now: number, engine: Partial<Engine>, memory: Started): TopicTask[] => stepFrom(id, { by: -1, misses: 0 }, now, engine, memory);
export const walkUp = (id: number, now: number, engine: Partial<Engine>, memory: Started): TopicTask[] => stepFrom(id, { by: 1, misses: 0 }, now, engine, memory);

/** The id after one that has been tried. `openedAt` is given where that was a topic. */
export function nextId({ step, time }: TopicTask, openedAt: number | undefined, engine: Partial<Engine>, memory: Started): TopicTask[] {
  const { ids, via, topic } = step;
  if (via !== 'id' || !ids) return [];
  return stepFrom(Number(topic), { ...ids, misses: openedAt === undefined ? ids.misses + 1 : 0 }, ids.by < 0 ? (openedAt ?? time) : time, engine, memory);
}
