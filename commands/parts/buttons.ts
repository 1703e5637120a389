import { joinLine, splitLine } from '../../src/model/command-line.js';
import type { CommandSpec } from '../../src/model/command.js';
import { UsageError } from '../../src/model/errors.js';
import { dayOf, parsePeriod } from '../../src/model/period.js';
import type { Button } from '../../src/model/reply.js';
import { oneLine, shorten } from '../../src/model/text.js';
import type { Context } from './define.js';
import { filters } from './options.js';
import { assignWords, LONGEST_LINE, wordsFor } from './parse.js';

/** One row on Discord. */
const MOST_BUTTONS = 5;
/** Of each of a label's two parts. Slack takes 75 characters in all, and Discord 80. */
const LABEL_LENGTH = 36;
const PERIODS_OFFERED = 2;
/** The admins' commands that only show something. The others are never a button, so that a slip of the finger changes nothing. */
const ADMIN_REPORTS = ['digest', 'subscriptions'];

const OTHER_PERIODS = new Map([
  ...['24h', 'today', 'yesterday'].map((period): [string, string[]] => [period, ['7d', '30d']]),
  ['7d', ['30d', '12mo']],
  ['30d', ['7d', '12mo']],
  ['all', ['30d', '12mo']],
]);
const USUAL_PERIODS = ['30d', 'all'];

/** What people ask next, for a reply that suggests no other report itself. */
const NEXT = new Map([
  ['top-topics', ['top-users']],
  ['top-users', ['top-topics']],
  ['forum-trend', ['activity']],
  ['digest', ['overview', 'unanswered']],
  ['windows', ['forum-trend']],
  ['breakdown', ['forum-trend']],
  ['index', ['top-topics']],
  ['errors', ['status']],
  ['status', ['overview']],
]);

type Given = Context['given'];
type Asked = Pick<Context, 'commands' | 'given' | 'say'> & Partial<Pick<Context, 'scheduled' | 'now' | 'zone'>>;

interface Call {
  command: CommandSpec;
  given: Given;
  line: string;
}

/** What a line would run, if a button may run it. */
function read(line: string, context: Asked): Call[] {
  const { name } = splitLine(line);
  const command = context.commands.find((candidate) => candidate.name === name);
  if (!command || (command.admin && !ADMIN_REPORTS.includes(name)) || line.length > LONGEST_LINE) return [];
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
  return [...what, ...(isNewPeriod ? [say.access.period(period)] : [])].map((part) => shorten(oneLine(part), LABEL_LENGTH)).join(' · ');
}

/** A delivered report may be read days later, when `yesterday` is another day: what follows from it names its days. */
function withDays(call: Call, period: string | undefined, context: Asked): Call {
  const { scheduled, now, zone } = context;
  if (!scheduled || now === undefined || !zone || !period || periodOf(call) !== period) return call;
  const span = parsePeriod(period, now, zone);
  if (span?.kind !== 'days') return call;
  const days = new Set([dayOf(span.start, zone), dayOf(span.end - 1, zone)]);
  return write(call.command.name, { ...call.given, period: [...days].join('..') }, context)[0] ?? call;
}

/** The same report over other periods: those that it suggests itself, then the usual ones. */
function otherPeriods(asked: CommandSpec, period: string, suggested: Call[], context: Asked): Call[] {
  const own = suggested.filter((call) => call.command === asked && periodOf(call) !== period);
  const usual = (OTHER_PERIODS.get(period) ?? USUAL_PERIODS).filter((other) => !own.some((call) => periodOf(call) === other));
  return [...usual.slice(0, Math.max(0, PERIODS_OFFERED - own.length)).flatMap((other) => write(asked.name, { ...context.given, period: other }, context)), ...own];
}

function nextReports(asked: CommandSpec, period: string | undefined, context: Asked): Call[] {
  const kept = Object.fromEntries(Object.entries(context.given).filter(([key]) => key in filters));
  const hasPeriod = (name: string): boolean => context.commands.some((command) => command.name === name && 'period' in command.options);
  return (NEXT.get(asked.name) ?? []).flatMap((name) => write(name, { ...(period && hasPeriod(name) && { period }), ...kept }, context));
}

/** A reply's follow-ups, a natural next report, and other periods. `asked` is left out where no command ran. */
export function buttonsFor(asked: CommandSpec | undefined, followUps: string[], context: Asked): Button[] {
  const { given } = context;
  const suggested = followUps.flatMap((line) => read(line, context));
  const period = asked?.options.period && periodOf({ command: asked, given });
  const periods = asked && period ? otherPeriods(asked, period, suggested, context) : [];
  const next = asked && suggested.length === 0 ? nextReports(asked, period, context) : [];
  const buttons = [...periods, ...suggested, ...next].map((call) => ({ label: labelOf(call, asked, context), line: withDays(call, period, context).line }));
  // Discord refuses a message in which two buttons have the same id.
  return buttons.filter((button, index) => buttons.findIndex(({ line }) => line === button.line) === index).slice(0, MOST_BUTTONS);
}
