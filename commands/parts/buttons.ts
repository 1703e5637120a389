import { joinLine, splitLine } from '../../src/model/command-line.js';
import type { CommandSpec } from '../../src/model/command.js';
import { UsageError } from '../../src/model/errors.js';
import type { Button } from '../../src/model/reply.js';
import { oneLine, shorten } from '../../src/model/text.js';
import type { Context } from './define.js';
import { filters } from './options.js';
import { assignWords, LONGEST_LINE, wordsFor } from './parse.js';

/** One row on Discord. */
const MOST_BUTTONS = 5;
const LABEL_LENGTH = 40;

const OTHER_PERIODS = new Map([
  ...['24h', 'today', 'yesterday'].map((period): [string, string[]] => [period, ['7d', '30d']]),
  ['7d', ['30d', '12mo']],
  ['30d', ['7d', '12mo']],
  ['all', ['30d', '12mo']],
]);
const USUAL_PERIODS = ['30d', 'all'];

/** What people ask next, for a reply that suggests no other report itself. */
const NEXT = new Map([
  ['overview', ['top-topics', 'unanswered']],
  ['top-topics', ['top-users']],
  ['top-users', ['top-topics']],
  ['forum-trend', ['activity']],
  ['activity', ['forum-trend']],
  ['response-time', ['unanswered']],
  ['unanswered', ['response-time']],
  ['retention', ['top-users']],
  ['digest', ['overview', 'unanswered']],
]);

type Given = Context['given'];
type Asked = Pick<Context, 'commands' | 'given' | 'say'>;

interface Call {
  command: CommandSpec;
  given: Given;
  line: string;
}

/** What a line would run, if a button may run it. */
function read(line: string, context: Asked): Call[] {
  const { name } = splitLine(line);
  const command = context.commands.find((candidate) => candidate.name === name);
  if (!command || command.admin || line.length > LONGEST_LINE) return [];
  try {
    return [{ command, given: assignWords(command, wordsFor(command, line), context), line }];
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

const differences = (a: Given, b: Given): string[] => Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);

/** Nothing where the command lacks one of the options, or a value cannot be typed: a button never drops a filter. */
function write(name: string, given: Given, context: Asked): Call[] {
  return read(joinLine(name, given), context).filter((call) => differences(call.given, given).length === 0);
}

const periodOf = ({ command, given }: Pick<Call, 'command' | 'given'>): string | undefined => (given.period ?? command.options.period?.default)?.toLowerCase();

/** Only what a press would change. */
function labelOf(call: Call, asked: CommandSpec | undefined, { given, say }: Asked): string {
  const { command } = call;
  const changed = differences(call.given, given).filter((key) => key !== 'period' && key in call.given);
  const period = call.given.period?.toLowerCase();
  const isNewPeriod = period !== undefined && period !== (asked && periodOf({ command: asked, given }));
  const words = changed.map((key) => (command.options[key]?.type === 'words' || command.options[key]?.bare ? call.given[key] : `${key}:${call.given[key]}`));
  const what = command === asked && isNewPeriod && words.length === 0 ? [] : [[command.name, ...words].join(' ')];
  return shorten(oneLine([...what, ...(isNewPeriod ? [say.access.period(period)] : [])].join(' · ')), LABEL_LENGTH);
}

/** A reply's follow-ups, a natural next report, and other periods. `asked` is left out where no command ran. */
export function buttonsFor(asked: CommandSpec | undefined, followUps: string[], context: Asked): Button[] {
  const { given } = context;
  const suggested = followUps.flatMap((line) => read(line, context));
  const period = asked?.options.period && periodOf({ command: asked, given });
  const [periods, next]: [Call[], Call[]] = [[], []];
  if (asked && period) {
    const offersPeriod = suggested.some((call) => call.command === asked && periodOf(call) !== period);
    if (!offersPeriod) periods.push(...(OTHER_PERIODS.get(period) ?? USUAL_PERIODS).flatMap((other) => write(asked.name, { ...given, period: other }, context)));
    const kept = Object.fromEntries(Object.entries(given).filter(([key]) => key in filters));
    if (suggested.length === 0) next.push(...(NEXT.get(asked.name) ?? []).flatMap((name) => write(name, { period, ...kept }, context)));
  }
  const calls = [...periods, ...suggested, ...next].filter((call, index, all) => all.findIndex(({ line }) => line === call.line) === index);
  return calls.slice(0, MOST_BUTTONS).map((call) => ({ label: labelOf(call, asked, context), line: call.line }));
}
