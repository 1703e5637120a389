import type { GroupTopics, StartedTopic, TopicGroup } from '../../src/model/findings.js';
import { sum } from '../../src/model/numbers.js';
import type { Period } from '../../src/model/period.js';
import type { GroupKind } from '../../src/model/question.js';
import type { Reply } from '../../src/model/reply.js';
import type { Context } from './define.js';
import { lineFor, longerPeriods } from './follow-ups.js';
import { narrowings, withPeriod, type Scope } from './scope.js';

/** A loop or a subject with the period's topics, and the posts of those. */
export type Detailed = TopicGroup & { started: StartedTopic[]; posts: number };

export async function withTopics(by: GroupKind, groups: TopicGroup[], { filter }: Scope, { warehouse }: Context): Promise<Detailed[]> {
  const found: GroupTopics[] = await warehouse.groupTopics({ by, ids: groups.map(({ id }) => id), filter });
  return groups.map((group, index) => {
    const started = found[index]?.topics ?? [];
    return { ...group, started, posts: sum(started.map(({ posts }) => posts)) };
  });
}

/** The topics worth a link: those that are still up, if any is. */
export function linkable(topics: StartedTopic[]): StartedTopic[] {
  const linked = topics.filter(({ url }) => url !== null);
  const standing = linked.filter(({ deletedAt }) => deletedAt === null);
  return standing.length ? standing : linked;
}

export function latestLink(topics: StartedTopic[]): string | undefined {
  return linkable(topics).at(-1)?.url ?? undefined;
}

export function timesOf(topics: StartedTopic[]): number[] {
  return topics.flatMap(({ time }) => time ?? []);
}

interface Miss {
  command: string;
  /** What there is to say of the period's topics, if it has any. */
  sentence?: string;
  /** How many rows the command would give. */
  countIn: (scope: Scope) => Promise<number>;
  longer: (period: Period, count: number) => string;
}

/** For a period that gives no rows: why, and the shortest usual period that gives some. */
export async function nothingFound({ command, sentence, countIn, longer }: Miss, scope: Scope, context: Context): Promise<Pick<Reply, 'sentence' | 'followUps'>> {
  const { say } = context;
  if (sentence === undefined && !scope.sources.some(({ hasPosts }) => hasPosts)) return { sentence: say.report.nothingYet, followUps: ['status'] };
  if (scope.sources.every(({ ungrouped }) => ungrouped)) return { sentence: say.groups.ungrouped, followUps: [lineFor('trending', context.given.period, scope, context)] };
  const why = sentence ?? say.groups.noTopics(scope.period, narrowings(scope).length > 0);
  for (const { text, period } of longerPeriods(scope, context)) {
    const count = await countIn(withPeriod(scope, period));
    if (count) return { sentence: `${why} ${longer(period, count)}`, followUps: [...new Set([text, 'all'])].map((one) => lineFor(command, one, scope, context)) };
  }
  return { sentence: why, followUps: [lineFor('top-topics', 'all', scope, context)] };
}
