import type { CountRow } from '../../src/model/question.js';
import { fold } from '../../src/model/text.js';
import type { Context } from './define.js';
import type { Scope } from './scope.js';

/** The folded names of `exclude_users:`. Whoever asks for one of them by name gets an answer. */
export function excludedIn({ filter }: Scope, { excludedUsers }: Context): string[] {
  const names = new Set(excludedUsers.flatMap((name) => [fold(name), fold(name.replace(/^@/, ''))]));
  if (filter.user !== undefined) names.delete(fold(filter.user));
  return [...names];
}

export function isExcluded(scope: Scope, context: Context): (name: string) => boolean {
  const names = excludedIn(scope, context);
  return (name) => names.length > 0 && names.includes(fold(name));
}

/** The members with the most posts, without the excluded ones. */
export async function rankedMembers(limit: number, scope: Scope, context: Context): Promise<CountRow[]> {
  return context.warehouse.count({ by: 'author', filter: scope.filter, limit, except: excludedIn(scope, context) });
}
