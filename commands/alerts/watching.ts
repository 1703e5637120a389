import type { NewsQuestions } from '../../src/model/news.js';
import { ALL_TIME } from '../../src/model/period.js';
import type { Filter } from '../../src/model/question.js';
import type { SourceStatus } from '../../src/model/status.js';
import type { AlertPlan, Subscription } from '../../src/model/subscription.js';
import { conditionsOf } from '../parts/conditions.js';
import type { Context } from '../parts/define.js';

export type Alert = Subscription<AlertPlan>;

/** An alert is checked outside any command, with this much of a command's context. */
export type Watching = Pick<Context, 'warehouse' | 'lookups' | 'say' | 'zone' | 'now'> & { warehouse: NewsQuestions };

export async function watchedSources({ filters }: AlertPlan, { warehouse }: Watching): Promise<SourceStatus[]> {
  return (await warehouse.sources()).filter(({ name }) => filters.source === undefined || name === filters.source);
}

/** A lookup's file is read as it is now. */
export async function filterOf({ filters }: AlertPlan, sources: SourceStatus[], { warehouse, lookups, say }: Pick<Context, 'warehouse' | 'lookups' | 'say'>): Promise<Filter> {
  const { where, in: listed, ...names } = filters;
  // Conditions read only the warehouse, the lookups and the language.
  return { ...names, span: ALL_TIME, conditions: await conditionsOf({ where, in: listed }, sources, { warehouse, lookups, say } as Context) };
}

/** The time up to which a source's posts are stored. There is none while it is catching up. */
export function collectedUpTo({ lastSuccess, behindUntil, stream, imported }: SourceStatus): number | undefined {
  return lastSuccess === null || behindUntil !== null || imported ? undefined : lastSuccess - Math.max(stream?.lagMs ?? 0, 0);
}

/** The time from which a source's history can show what is usual. */
export async function historyFrom({ name, completeFrom }: SourceStatus, { warehouse }: Pick<Context, 'warehouse'>): Promise<number> {
  return Math.max(completeFrom ?? Infinity, (await warehouse.extent({ source: name, span: ALL_TIME }))?.start ?? Infinity);
}
