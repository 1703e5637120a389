import { reads, type Attribute } from '../../src/model/attribute.js';
import type { OptionSpec } from '../../src/model/command.js';
import { UsageError } from '../../src/model/errors.js';
import type { GroupQuestion } from '../../src/model/question.js';
import type { SourceStatus } from '../../src/model/status.js';
import { attributeOf, listedIn, type Resolved } from './attributes.js';
import type { Context, Values } from './define.js';
import { itemsOf, unquoted } from './lists.js';
import { measuresOf } from './measures.js';
import { filters, period } from './options.js';
import { scopeOf, sourcesNamed, type Scope } from './scope.js';

/** More rows than this are refused. */
export const MOST_ROWS = 100_000;
const MOST_COLUMNS = 6;

export const grouping = {
  by: { type: 'text', list: true, description: 'Group by author, forum, topic, lang, tag, a field or lookup.column, with commas between' },
  measure: { type: 'text', list: true, description: 'count, words, or avg, sum, min or max of a field, as in avg(x),max(y)', default: 'count' },
  period,
} as const satisfies Record<string, OptionSpec>;

export const joining = {
  join: { type: 'text', description: 'A second source, whose measure is set beside the first', suggest: 'source' },
  join_measure: { type: 'text', list: true, description: 'The measure of that source. Left out: count' },
} as const satisfies Record<string, OptionSpec>;

type Options = Values<typeof grouping & typeof joining & typeof filters>;

export interface Side {
  scope: Scope;
  question: GroupQuestion;
}

/** What `windows` and `breakdown` ask, once their options have been checked against the warehouse. */
export interface Plan extends Side {
  /** The group columns that were typed. Where there are several sources, `question.by` ends with one more for the source. */
  names: string[];
  joined?: Side & { name: string };
}

const bySource = (sources: SourceStatus[]): Attribute => ({ name: 'source', origins: new Map(sources.map(({ name }) => [name, { role: 'source' }])) });

async function sideOf(scope: Scope, names: string[], measure: string | undefined, context: Context): Promise<Side> {
  const { sources, filter } = scope;
  const by: Resolved[] = [];
  for (const name of names) by.push(await attributeOf(name, sources, context));
  const measures = await measuresOf(measure, sources, context);
  const addsSource = sources.length > 1 && !by.some(({ origins }) => [...origins.values()].every(({ role }) => role === 'source'));
  return {
    scope: { ...scope, notes: [...scope.notes, ...[...by, ...measures].flatMap(({ notes }) => notes)] },
    question: { filter, sources: sources.map(({ name }) => name), by: addsSource ? [...by, bySource(sources)] : by, measures, most: MOST_ROWS },
  };
}

/** The source that `join:` is set beside: the one that is named, or else the only other. */
async function firstSource(named: string | undefined, second: SourceStatus, context: Context): Promise<string> {
  const wanted = named ?? (context.defaultSource === second.name ? undefined : context.defaultSource);
  const others = (await sourcesNamed(wanted, context)).map(({ name }) => name).filter((name) => name !== second.name);
  if (others.length !== 1) throw new UsageError(context.say.questions.joinNeedsSource(second.name, others));
  return others[0] ?? '';
}

/** Only the period and the filters on people carry over: the second source has fields, forums and topics of its own. */
async function joinedScope({ period: during, filter, typed }: Scope, source: SourceStatus, context: Context): Promise<Scope> {
  const onAuthors = (filter.conditions ?? []).filter(({ attribute }) => reads(attribute, 'author'));
  const conditions = [];
  for (const { attribute, ...test } of onAuthors) {
    const resolve = itemsOf(typed.in).map(unquoted).includes(attribute.name) ? listedIn : attributeOf;
    conditions.push({ ...test, attribute: await resolve(attribute.name, [source], context) });
  }
  return { period: during, sources: [source], filter: { span: filter.span, source: source.name, user: filter.user, conditions }, typed: {}, notes: [] };
}

/** `widen` may add undated documents to a scope. */
export async function planOf(options: Options, context: Context, widen = (scope: Scope): Scope => scope): Promise<Plan> {
  const { questions } = context.say;
  const names = [...new Set(itemsOf(options.by).map(unquoted))];
  if (names.length > MOST_COLUMNS) throw new UsageError(questions.tooMany('by', MOST_COLUMNS));
  const [second] = options.join === undefined ? [] : await sourcesNamed(options.join, context);
  if (!second && options.join_measure !== undefined) throw new UsageError(questions.joinMeasureAlone);

  const scope = await scopeOf(second ? { ...options, source: await firstSource(options.source, second, context) } : options, context);
  const first = await sideOf(widen(scope), names, options.measure, context);
  // A key that is mapped to the topic is still a field to whoever names it, and groups by its value.
  if (!second) return { ...first, names, question: { ...first.question, topicAt: names.findIndex((name) => name.toLowerCase() === 'topic') } };
  return { ...first, names, joined: { name: second.name, ...(await sideOf(widen(await joinedScope(scope, second, context)), names, options.join_measure, context)) } };
}
