import type { Engine } from '../engines.js';
import { memoOf, type Started, type TopicTask } from './steps.js';

/**
 * The next topic below `id` that the lists have not brought. Ids rise with time, so `time`, that of the last topic
 * found, lets `since` end the walk.
 */
export function topicBelow(id: number, time: number | undefined, { topicPath }: Partial<Engine>, memory: Started): TopicTask[] {
  for (let below = id - 1; below > 0 && topicPath; below--) {
    const topic = String(below);
    if (memoOf(memory, topic)) continue;
    return [{ key: 'ids', path: memory.state.root + topicPath.replace('{id}', topic), lane: 'backfill', time, trunk: true, step: { kind: 'topic', topic, page: 1, way: 'on', via: 'id' } }];
  }
  return [];
}
