import { IANAZone } from 'luxon';
import { UsageError } from '../../src/model/errors.js';
import { cronOf, cronProblem } from '../../src/model/slots.js';
import { nearest } from '../../src/model/text.js';
import type { Context } from './define.js';
import { nearestTimeWord, takeTiming } from './plain-time.js';

/** Quotes stay in a word, so that the report's own parser reads them as typed. */
const WORD = /(?:["“”„][^"“”]*["“”]|«[^»]*»|(?<=^|[\s:=~])['‘][^'‘’]*['’](?=\s|$)|\S)+/g;
const KEYED = /^(tz|zone|cron|schedule|at|every|time|day|command):["“”„'‘]?(.+?)["“”'’]?$/i;
const LOOKS_TIMED = /^(\d+[:h]\d+|\d+[ap]m|at|every|à|às)$/i;

export function readZone(typed: string, { say }: Pick<Context, 'say'>): string {
  const name = typed.trim().replaceAll(' ', '_').normalize('NFD').replace(/\p{M}/gu, '');
  const known = Intl.supportedValuesOf('timeZone');
  const sameAs = (one: string): boolean => [one, one.split('/').at(-1)].some((spelling) => spelling?.toLowerCase() === name.toLowerCase());
  // Abbreviations are refused: to the time zone database, BST is Bangladesh and EST has no summer time.
  const zone = /^(utc|gmt)$/i.test(name) ? 'UTC' : (known.find(sameAs) ?? (name.includes('/') && IANAZone.isValidZone(name) ? name : undefined));
  if (!zone) throw new UsageError(say.team.errors.badZone(typed, name.length > 4 ? nearest(name, known) : undefined));
  return zone;
}

/** Tells apart the report, the schedule and the zone in `top-users period:7d monday 8:30 America/Sao_Paulo`. */
export function splitSubscription(text: string, { say }: Pick<Context, 'say'>): { report: string[]; isAfterSchedule?: boolean; cron: string; zone?: string } {
  const { errors } = say.team;
  const keyed: Partial<Record<string, string>> = {};
  const words = (text.match(WORD) ?? []).flatMap((word) => {
    const [, typedKey, value = ''] = KEYED.exec(word) ?? [];
    const key = typedKey?.toLowerCase();
    if (key === undefined) return [word];
    if (['tz', 'zone', 'cron'].includes(key)) keyed[key] = value;
    if (key in keyed) return [];
    return [...(key === 'at' || (key === 'every' && !/ly$/i.test(value)) ? [key] : []), ...value.split(' ')];
  });
  let zone = keyed.tz ?? keyed.zone;

  const cron = keyed.cron ?? (/^[\d*][\d*,/-]*( \S+){4,5}$/.test(text) && text.includes('*') ? text : undefined);
  if (cron !== undefined) {
    const problem = cronProblem(cron);
    if (problem) throw new UsageError(errors.badCron(cron, problem));
    return { report: keyed.cron ? words : [], cron: cron.trim().split(/\s+/).join(' '), zone };
  }

  const taken = takeTiming(words);
  if (!taken) throw new UsageError(errors.badTime(text, words.map(nearestTimeWord).findLast(Boolean)));
  const [before, after] = [words.slice(0, taken.start), words.slice(taken.end)];
  if (/^([a-z]+\/[\w/+-]+|utc|gmt)$/i.test(after[0] ?? '')) zone ??= after.shift();
  // What is left of a mistyped schedule would otherwise become words of a search, at a time that nobody asked for.
  const slip = taken.end - taken.start === 1 && taken.timing.every === 'day' && /^\d/.test(words[taken.start] ?? '') ? nearestTimeWord(before.at(-1) ?? '') : undefined;
  const isCut = (word = ''): boolean => LOOKS_TIMED.test(word);
  const strayNumber = /^\d/.test(after[0] ?? '') && !/\d/.test(words.slice(taken.start, taken.end).join());
  const strayDay = /^(monthly|every|mensuel|mensal)$/i.test(before.at(-2) ?? '');
  if (slip || strayNumber || strayDay || isCut(before.at(-1)) || isCut(after[0])) throw new UsageError(errors.badTime(text, slip));
  return { report: [...before, ...after], isAfterSchedule: before.length === 0, cron: cronOf(taken.timing), zone };
}
