import { joinLine } from '../../src/model/command-line.js';
import { parsePeriod, type Period } from '../../src/model/period.js';
import type { Context } from './define.js';
import { narrowings, type Scope } from './scope.js';

const LONGER_PERIODS = ['90d', '12mo', 'all'];
const LONGEST_TEXT = 120;

/** The line that runs a command with the same filters. */
export function lineFor(name: string, period: string | undefined, scope: Scope, { defaultSource }: Context): string {
  const source = scope.filter.source === defaultSource ? undefined : scope.filter.source;
  return joinLine(name, { period, source, ...Object.fromEntries(narrowings(scope)) });
}

/** Some usual periods that hold this one and more, shortest first. */
export function longerPeriods({ period: { start, end } }: Scope, { now, zone }: Context): { text: string; period: Period }[] {
  return LONGER_PERIODS.flatMap((text) => {
    const period = parsePeriod(text, now, zone);
    return period && period.start < start && period.end >= end ? [{ text, period }] : [];
  });
}

/** The line that shows a loop, if its name can be typed. Only its words are kept: people paste these lines into a shell. */
export function loopLine(name: string, scope: Scope, context: Context): string[] {
  const words = name.replace(/^(?:\s*\[[^\]]*\])+(?=.*\p{L})/u, '').match(/[\p{L}\p{N}](?:[\p{L}\p{N}\p{M}+#]|[.,-](?=[\p{L}\p{N}]))*/gu)?.join(' ') ?? '';
  return words && words.length <= LONGEST_TEXT ? [lineFor(`loop ${words}`, undefined, scope, context)] : [];
}

/** The same report over another period, then other reports over this one. */
export function nextLines(name: string, others: string[], scope: Scope, context: Context): string[] {
  const another = longerPeriods(scope, context)[0]?.text ?? (scope.period.kind === 'all' ? '12mo' : 'all');
  return [lineFor(name, another, scope, context), ...others.map((other) => lineFor(other, context.given.period, scope, context))];
}
