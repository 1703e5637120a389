import type { Wait } from '../../src/model/health.js';
import type { Reply, Row } from '../../src/model/reply.js';
import { notesFor } from './caveats.js';
import type { Context } from './define.js';
import { excludedIn } from './excluded.js';
import { nothingFound } from './groups.js';
import { withSource, type Scope } from './scope.js';

export function waitsOf(topics: Wait[]): number[] {
  return topics.flatMap(({ waitMs }) => waitMs ?? []);
}

/** The topics begun in the period, newest first, with the report's notes. */
export async function startedTopics(scope: Scope, context: Context): Promise<{ topics: Wait[]; notes: string[] }> {
  const { topics, unseen } = await context.warehouse.waits(scope.filter, excludedIn(scope, context));
  return { topics, notes: [...(unseen ? [context.say.health.unseen(unseen)] : []), ...(await notesFor(scope, context))] };
}

export async function noTopics(command: string, scope: Scope, context: Context): Promise<Pick<Reply, 'sentence' | 'followUps'>> {
  const { warehouse, say } = context;
  const countIn = async ({ filter }: Scope): Promise<number> => (await warehouse.waits(filter, excludedIn(scope, context))).topics.length;
  return nothingFound({ command, countIn, longer: (period, count) => say.health.topicsIn(say.period(period), count) }, scope, context);
}

export function topicRow({ title, source, url }: { title: string; source: string; url: string | null }, value: string, scope: Scope): Row {
  return { label: withSource(title, source, scope), value, url: url ?? undefined };
}
