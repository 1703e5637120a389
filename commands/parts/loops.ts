import type { TopicGroups } from '../../src/model/findings.js';
import { dayOf } from '../../src/model/period.js';
import type { Row } from '../../src/model/reply.js';
import type { Context } from './define.js';
import { latestLink, withTopics } from './groups.js';
import type { Scope } from './scope.js';

export const FEWEST_TOPICS = 3;

/** The loops that keep coming back. Reposts within one day are a burst, not a return. */
export async function recurring({ filter }: Scope, { warehouse, zone }: Context): Promise<TopicGroups> {
  const found = await warehouse.groups({ by: 'loop', filter, atLeast: FEWEST_TOPICS });
  return { ...found, groups: found.groups.filter(({ first, last }) => dayOf(first, zone) !== dayOf(last, zone)) };
}

/** The loops with a new topic in the period that had been seen on an earlier day, each linked to its latest topic. */
export async function backAgain(limit: number, scope: Scope, context: Context): Promise<Row[]> {
  const { warehouse, say, zone } = context;
  const { groups } = await warehouse.groups({ by: 'loop', filter: scope.filter, atLeast: 1 });
  const returned = groups.filter(({ since, last }) => dayOf(since, zone) < dayOf(last, zone)).slice(0, limit);
  const loops = await withTopics('loop', returned, scope, context);
  return loops.map(({ name, topics, since, started }) => ({ label: name, value: say.loops.returned(topics, since), url: latestLink(started) }));
}
