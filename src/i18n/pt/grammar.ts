import type { Grain, Period, Span } from '../../model/period.js';
import type { NameKind, Narrowing } from '../../model/question.js';
import { MINUTE } from '../../model/time.js';
import { formats, type Formats } from '../format.js';
import type { Grammar } from '../grammar.js';

export const KINDS: Record<NameKind | Narrowing, string> = { source: 'fonte', forum: 'fórum', user: 'membro', lang: 'idioma', tag: 'tag', where: 'onde', in: 'em' };
export const GRAINS: Record<Grain, string> = { day: 'dia', week: 'semana', month: 'mês', year: 'ano' };
export const OF_THAT: Record<Grain, string> = { day: 'desse dia', week: 'dessa semana', month: 'desse mês', year: 'desse ano' };

interface PortugueseGrammar extends Grammar {
  /** For a sentence, with its preposition. */
  within: (span: Period) => string;
}

/** Brazilians write "0 mensagens", though `Intl.PluralRules` has zero as singular. */
export function agree(value: number, one: string, many = one.replace(/ |$/g, 's$&')): string {
  return value > 0 && value < 2 ? one : many;
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function wayOut(suggestion: string | undefined, otherwise: string): string {
  return suggestion ? `Você quis dizer "${suggestion}"?` : otherwise;
}

/** Days are in figures: "15 de mai. de 2024" is too wide for a chart's axis. */
export function portugueseFormats(zone: string): Formats {
  const format = formats('pt-BR', zone, { day: '2-digit', month: '2-digit', year: 'numeric' });
  return { ...format, moment: (time) => `${format.day(time)} às ${format.instant(time, MINUTE, false)}` };
}

export function grammar(format: Formats): PortugueseGrammar {
  const count: Grammar['count'] = (value, one, many) => `${format.number(value)} ${agree(value, one, many)}`;
  const dayBounds = ({ start, end }: Span): string[] => [...new Set([format.day(start), format.day(end - 1)])];
  const bounds = (span: Period): string[] => (span.kind === 'hours' ? [format.moment(span.start), format.moment(span.end)] : dayBounds(span));
  const between = (dates: string[]): string => `${dates.length === 1 ? 'em' : 'entre'} ${dates.join(' e ')}`;
  const within = (span: Period): string => (span.kind === 'all' ? 'desde o início' : between(bounds(span)));

  return {
    count,
    posts: (value) => count(value, 'mensagem', 'mensagens'),
    topics: (value) => count(value, 'tópico'),
    days: (span) => between(dayBounds(span)),
    period: (span) => (span.kind === 'all' ? 'desde o início' : bounds(span).join(span.kind === 'hours' ? ' até ' : ' a ')),
    within,
    during: (span) => (span.kind === 'all' ? '' : ` ${within(span)}`),
  };
}
