import type { Grain, Period, Span } from '../../model/period.js';
import type { NameKind, Narrowing } from '../../model/question.js';
import { MINUTE } from '../../model/time.js';
import { formats, type Formats } from '../format.js';
import type { Grammar } from '../grammar.js';

export const KINDS: Record<NameKind | Narrowing, string> = { source: 'source', forum: 'forum', user: 'membre', lang: 'langue', tag: 'tag', where: 'où', in: 'dans' };
export const GRAINS: Record<Grain, string> = { day: 'jour', week: 'semaine', month: 'mois', year: 'année' };
export const THAT: Record<Grain, string> = { day: 'ce jour', week: 'cette semaine', month: 'ce mois', year: 'cette année' };

/** Zero is singular too. */
export function agree(value: number, one: string, many = one.replace(/ |$/g, 's$&')): string {
  return value < 2 ? one : many;
}

/** "de" before a name. An h or a y may go either way, and "de" is never misread. */
export function of(name: string): string {
  return /^[aeiouœæ]/i.test(name.normalize('NFD')) ? `d’${name}` : `de ${name}`;
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function wayOut(suggestion: string | undefined, otherwise: string): string {
  return suggestion ? `Vouliez-vous dire « ${suggestion} » ?` : otherwise;
}

export function frenchFormats(zone: string): Formats {
  const format = formats('fr-FR', zone);
  const ordinal = (date: string): string => date.replace(/^1\b/, '1er');
  return {
    ...format,
    day: (time) => ordinal(format.day(time)),
    dayWithoutYear: (time) => ordinal(format.dayWithoutYear(time)),
    moment: (time) => `${ordinal(format.day(time))} à ${format.instant(time, MINUTE, false)}`,
  };
}

export function grammar(format: Formats): Grammar {
  const count: Grammar['count'] = (value, one, many) => `${format.number(value)} ${agree(value, one, many)}`;

  function days({ start, end }: Span): string {
    const last = end - 1;
    if (format.day(start) === format.day(last)) return `le ${format.day(start)}`;
    const first = format.year(start) === format.year(last) ? format.dayWithoutYear(start) : format.day(start);
    return `du ${format.month(start) === format.month(last) ? first.replace(/\s.*/, '') : first} au ${format.day(last)}`;
  }
  const period = (span: Period): string => (span.kind === 'all' ? 'depuis le début' : span.kind === 'hours' ? `du ${format.moment(span.start)} au ${format.moment(span.end)}` : days(span));

  return {
    count,
    posts: (value) => count(value, 'message'),
    topics: (value) => count(value, 'sujet'),
    days,
    period,
    during: (span) => (span.kind === 'all' ? '' : ` ${period(span)}`),
  };
}
