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
