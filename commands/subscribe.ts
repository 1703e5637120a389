import { joinLine, splitLine } from '../src/model/command-line.js';
import type { CommandSpec } from '../src/model/command.js';
import { messageOf, UsageError } from '../src/model/errors.js';
import { nextDue } from '../src/model/slots.js';
import type { ReportPlan } from '../src/model/subscription.js';
import { defineCommand, type Command, type Context } from './parts/define.js';
import { assignWords, findCommand, readValues, wordsFor } from './parts/parse.js';
import { sourcesNamed } from './parts/scope.js';
import { channelName, consoleNotes, destination, scheduleName, to } from './parts/standing.js';
import { readZone, splitSubscription } from './parts/subscription-line.js';

const DIGEST = /^(digest|r[ée]sum[ée]|resumo)$/i;

const canRun = (spec: CommandSpec): spec is Command => 'run' in spec;

/** Runs the report once and throws the answer away, so that a mistake is found now and not at 9:00. */
async function checkedReport(words: string[], isAfterSchedule: boolean, context: Context): Promise<Pick<ReportPlan, 'line' | 'source' | 'sinceLast'>> {
  const { errors } = context.say.team;
  const [first = 'digest', ...others] = words.filter((word, index) => index > 0 || !/^\/?boucle(-\w+)?$/i.test(word));
  // `subscribe 7d monday` names no report, only an option of the digest.
  const typed = (DIGEST.test(first) ? ['digest', ...others] : /^\d|:|^(yesterday|today)$/.test(first) ? ['digest', first, ...others] : [first.replace(/^\//, ''), ...others]).join(' ');
  const { name } = splitLine(typed);
  // What follows the schedule is more often meant as part of it than as a mistyped report.
  if (isAfterSchedule && !context.commands.some((one) => one.name === name)) throw new UsageError(errors.leftOver(typed));
  const command = findCommand(name, context.commands, context);
  if (!canRun(command) || command.private || (command.admin && command.name !== 'digest')) throw new UsageError(errors.notAReport(command.name));

  const given = assignWords(command, wordsFor(command, typed), context);
  const trial = { ...context, given, analysed: async () => undefined, progress: async () => undefined };
  await command.run(readValues(command, given, trial), trial).catch((error: unknown) => {
    throw new UsageError(errors.wouldNotRun(command.name, messageOf(error)));
  });
  const sinceLast = command.name === 'digest' && given.period === undefined;
  return { line: typed, source: given.source && (await sourcesNamed(given.source, context))[0]?.name, sinceLast };
}

export const subscribe = defineCommand({
  name: 'subscribe',
  description: 'Schedule the digest or a report in this channel',
  admin: true,
  options: {
    when: { type: 'words', description: 'daily 9:00, monday 8:30, weekdays 9am, monthly or hourly' },
    report: { type: 'text', description: 'A report with its options, such as top-users 7d. Left out: the digest' },
    period: { type: 'text', description: 'The period that the report covers, such as 7d' },
    timezone: { type: 'text', description: 'Such as America/Sao_Paulo. Left out: the usual one' },
    to,
  },
  examples: ['subscribe daily 9:00', 'subscribe top-users period:7d monday 8:30 timezone:America/Sao_Paulo'],
  async run(options, context) {
    const { warehouse, say, now } = context;
    const channel = destination(options.to, context);
    const { report, isAfterSchedule = false, cron, zone: typedZone = options.timezone } = splitSubscription(options.when, context);
    const ownZone = typedZone === undefined ? undefined : readZone(typedZone, context);
    const zone = ownZone ?? context.zone;
    const words = [...(options.report?.split(' ') ?? []), ...report, ...(options.period ? [joinLine('', { period: options.period }).trim()] : [])];
    const { line, ...checked } = await checkedReport(words, isAfterSchedule && !options.report, { ...context, zone });
    const { id, isNew } = await warehouse.subscribe(channel, { kind: 'report', line, cron, zone: ownZone, ...checked }, now);
    const { subscribed } = say.team;
    return {
      title: subscribed.title(id),
      sentence: `${subscribed.sentence(line, scheduleName(cron, zone, say), channelName(channel, context))} ${subscribed.next(say.team.momentIn(nextDue(cron, now, zone), zone))}`,
      notes: [...(isNew ? [] : [say.team.already]), ...consoleNotes(options.to, context)],
      followUps: ['subscriptions'],
    };
  },
});
