import { DECIMAL, OPERATORS, type Condition } from '../../src/model/attribute.js';
import { UsageError } from '../../src/model/errors.js';
import type { SourceStatus } from '../../src/model/status.js';
import { attributeOf, listedIn, type Resolved } from './attributes.js';
import type { Context } from './define.js';
import { itemsOf, NAME_PATTERN, unquoted } from './lists.js';

const MOST_CONDITIONS = 20;
const OPERATOR = `(?:==|<>|${OPERATORS.join('|')})`;
const QUOTED = /["“”„][^"“”]*["“”]|['‘][^'‘’]*['’]/.source;
/** A value runs up to the comma that another condition follows, so it may hold commas of its own. */
const CONDITION = new RegExp(`(${NAME_PATTERN})(${OPERATOR})\\s*(?:(${QUOTED})\\s*|(.*?))(?:,(?=${NAME_PATTERN}${OPERATOR})|$)`, 'gsy');
const SYNONYMS: Partial<Record<string, string>> = { '==': '=', '<>': '!=' };

type Typed = Omit<Condition, 'attribute'> & { name: string };

function readConditions(where: string, { say }: Context): Typed[] {
  const found = [...where.matchAll(CONDITION)];
  if (found.length === 0) throw new UsageError(say.questions.badCondition(where));
  return found.map(([, name = '', spelled = '', quoted, plain = '']) => {
    const operator = OPERATORS.find((one) => one === (SYNONYMS[spelled] ?? spelled)) ?? '=';
    const value = (quoted?.slice(1, -1) ?? plain).trim();
    if (/[<>]/.test(operator) && !DECIMAL.test(value)) throw new UsageError(say.questions.needsNumber(name.trim() + spelled, value));
    if (operator.endsWith('~') && !value) throw new UsageError(say.questions.badCondition(name + spelled));
    // As in x=>1, which would otherwise match nothing and say nothing.
    if (operator === '=' && /^[<>]\s*[-\d.]+$/.test(plain)) throw new UsageError(say.questions.badCondition(name + spelled + plain));
    return { name: unquoted(name), operator, value };
  });
}

/** What `where:` and `in:` ask of these sources. */
export async function conditionsOf(typed: { where?: string; in?: string }, sources: SourceStatus[], context: Context): Promise<(Condition & { attribute: Resolved })[]> {
  const written = typed.where === undefined ? [] : readConditions(typed.where, context);
  const lists = itemsOf(typed.in);
  if (written.length + lists.length > MOST_CONDITIONS) throw new UsageError(context.say.questions.tooMany('where', MOST_CONDITIONS));
  const conditions = [];
  for (const { name, ...test } of written) conditions.push({ ...test, attribute: await attributeOf(name, sources, context) });
  for (const name of lists) conditions.push({ operator: '!=' as const, value: '', attribute: await listedIn(unquoted(name), sources, context) });
  return conditions;
}
