import { joinLine, splitLine } from '../src/model/command-line.js';
import type { CommandSpec } from '../src/model/command.js';
import { messageOf, UsageError } from '../src/model/errors.js';
import { nextDue, timingOf } from '../src/model/slots.js';
import { defineCommand, type Command, type Context } from './parts/define.js';
import { assignWords, findCommand, readValues, wordsFor } from './parts/parse.js';
import { sourcesNamed } from './parts/scope.js';
import { consoleNotes, destination, scheduleName, to } from './parts/standing.js';
import { readZone, splitSubscription } from './parts/subscription-line.js';

const DIGEST = /^(digest|r[ée]sum[ée]|resumo)$/i;

const canRun = (spec: CommandSpec): spec is Command => 'run' in spec;

/** Yesterday alone would leave out most of the time since the digest before. */
function digestPeriod(cron: string): string | undefined {
  const timing = timingOf(cron);
  return timing?.every === 'month' ? '30d' : timing?.every === 'week' && timing.weekdays.length === 1 ? '7d' : undefined;
}

/** Runs the report once and throws the answer away, so that a mistake is found now and not at 9:00. */
async function checkedReport(words: string[], cron: string, context: Context): Promise<{ line: string; source?: string }> {
  const { errors } = context.say.team;
  const [first = 'digest', ...others] = words.filter((word, index) => index > 0 || !/^\/?boucle(-\w+)?$/i.test(word));
  // `subscribe 7d monday` names no report, only an option of the digest.
  const typed = (DIGEST.test(first) ? ['digest', ...others] : /^\d|:|^(yesterday|today)$/.test(first) ? ['digest', first, ...others] : [first.replace(/^\//, ''), ...others]).join(' ');
  const command = findCommand(splitLine(typed).name, context.commands, context);
  if (!canRun(command) || command.private || (command.admin && command.name !== 'digest')) throw new UsageError(errors.notAReport(command.name));

  const given = assignWords(command, wordsFor(command, typed), context);
  const period = command.name === 'digest' && given.period === undefined ? digestPeriod(cron) : undefined;
  const trial = { ...context, given, analysed: async () => undefined, progress: async () => undefined };
  await command.run(readValues(command, given, trial), trial).catch((error: unknown) => {
    throw new UsageError(errors.wouldNotRun(command.name, messageOf(error)));
  });
  return { line: joinLine(typed, { period }), source: given.source && (await sourcesNamed(given.source, context))[0]?.name };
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
    const { report, cron, zone: typedZone = options.timezone } = splitSubscription(options.when, context);
    const ownZone = typedZone === undefined ? undefined : readZone(typedZone, context);
    const zone = ownZone ?? context.zone;
    const words = [...(options.report?.split(' ') ?? []), ...report, ...(options.period ? [joinLine('', { period: options.period }).trim()] : [])];
    const { line, source } = await checkedReport(words, cron, { ...context, zone });
    const { id, isNew } = await warehouse.subscribe(channel, { kind: 'report', line, cron, zone: ownZone, source }, now);
    const { subscribed } = say.team;
    return {
      title: subscribed.title(id),
      sentence: `${subscribed.sentence(line, scheduleName(cron, zone, say), channel)} ${subscribed.next(say.team.momentIn(nextDue(cron, now, zone), zone))}`,
      notes: [...(isNew ? [] : [say.team.already]), ...consoleNotes(options.to, context)],
      followUps: ['subscriptions'],
    };
  },
});
