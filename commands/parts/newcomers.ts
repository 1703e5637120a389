import { DAY } from '../../src/model/time.js';
import type { Context } from './define.js';
import { collectedFrom, narrowings, type Scope } from './scope.js';

/** In the first weeks of a history that is cut short, nearly everyone is seen for the first time. */
const SETTLING_MS = 28 * DAY;

/** From when a first stored post says anything of a member. */
export function newcomersKnownFrom(scope: Scope): number {
  const from = collectedFrom(scope);
  return from ? from + SETTLING_MS : -Infinity;
}

/** What "new" cannot be taken to mean here. */
export function newcomerNotes(scope: Scope, { say }: Context): string[] {
  const from = collectedFrom(scope);
  const imported = scope.sources.filter((source) => source.imported).map(({ name }) => name);
  return [
    ...(from ? [say.health.newcomers.partial(from)] : []),
    ...(from && scope.sources.length > 1 ? [say.health.newcomers.youngest(scope.sources.filter(({ completeFrom }) => completeFrom === from).map(({ name }) => name))] : []),
    ...(imported.length ? [say.health.newcomers.imported(imported)] : []),
    ...(narrowings(scope).some(([kind]) => kind !== 'user') ? [say.health.newcomers.filtered] : []),
  ];
}
