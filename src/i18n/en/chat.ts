import type { Grain } from '../../model/period.js';
import type { NameKind } from '../../model/question.js';
import type { Formats } from '../format.js';
import { grammar, KINDS, wayOut } from './grammar.js';

/** Help, and what is said when a command is mistyped or a platform refuses a message. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is part of the type of every language
export function englishChat(format: Formats) {
  const { count } = grammar(format);

  return {
    help: {
      title: 'Boucle',
      intro: 'Type /boucle, a command, and any options as key:value. Put quotes round a value that holds spaces.',
      commands: 'Commands',
      options: 'Options',
      adminsOnly: (description: string) => `${description} (admins only)`,
      underData: (description: string) => `${description} (under /boucle-data on Discord)`,
      withDefault: (description: string, value?: string) => (value ? `${description}. Default: ${value}` : description),
      tryNext: 'Try next',
    },

    error: {
      usageTitle: 'That did not work',
      refusedTitle: 'For admins only',
      failedTitle: 'Something went wrong',
      adminsOnly: (command: string) => `Only admins can run ${command}: those of this workspace or server, and those under "admins:" in Boucle's config.`,
      tooLong: (most: number) => `A command can be at most ${format.number(most)} characters long.`,
      unknownCommand: (name: string, suggestion: string | undefined, all: string[]) => `Unknown command "${name}". ${wayOut(suggestion, `The commands are ${all.join(', ')}.`)}`,
      unknownOption: (key: string, suggestion: string | undefined, all: string[]) => `Unknown option "${key}". ${wayOut(suggestion, `The options are ${all.join(', ')}.`)}`,
      strayWord: (word: string, suggestion: string | undefined, all: string[]) =>
        `It is not clear what "${word}" stands for. ${wayOut(suggestion, `Write key:value${all.includes('period') ? ', such as period:7d' : ''}, with quotes round spaces. The options are ${all.join(', ')}.`)}`,
      twice: (key: string) => `"${key}" is given twice.`,
      noValue: (key: string) => `"${key}:" needs a value.`,
      noText: (command: string, example?: string) => `"${command}" needs some words${example ? `, as in "${example}"` : ''}.`,
      badPeriod: (value: string, suggestion?: string) =>
        `"${value}" is not a period. ${wayOut(suggestion, 'Use 24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 or all.')}`,
      badLimit: (value: string) => `"${value}" is not a limit. Use a whole number from 1, or all.`,
      badCount: (key: string, value: string) => `"${key}" cannot be "${value}". Use a whole number from 1.`,
      badDuration: (key: string, value: string, mostDays: number) => `"${key}" cannot be "${value}". Use a length of time such as 500ms, 10s, 5m, 1h or 7d, from 1ms to ${mostDays}d.`,
      badChoice: (key: string, value: string, suggestion: string | undefined, choices: readonly string[]) =>
        `"${key}" cannot be "${value}". ${wayOut(suggestion, `Use one of ${choices.join(', ')}.`)}`,
      unknownName: (kind: NameKind, name: string, suggestion: string | undefined, some: string[], more: boolean) =>
        `Unknown ${KINDS[kind]} "${name}". ${wayOut(suggestion, some.length ? `Known: ${some.join(', ')}${more ? ' and others' : ''}.` : `No stored post has a ${KINDS[kind]}.`)}`,
      tooManyPeriods: (grain: Grain, most: number) => `That is more than ${count(most, grain)}. Use a shorter period, or by:month.`,
    },

    slack: {
      notInChannel: 'Boucle is not in this conversation, so it cannot attach charts and CSV files. Type /invite @Boucle in a channel, then ask there.',
      cannotDeliver: 'Boucle cannot post in this conversation, so nothing will arrive yet. In a channel, type /invite @Boucle.',
      noScope: 'Boucle may not upload files. Give the app the files:write scope and reinstall it.',
      uploadRefused: (code: string) => `Slack refused the files (${code}). Ask a workspace admin to check the file-sharing settings and storage.`,
      uploadFailed: (cause: string) => `The files could not be uploaded (${cause}). Try again in a moment.`,
      cannotPost: (channel: string, code: string) => `Boucle cannot post in ${channel} (${code}). Check the channel id, and type /invite @Boucle there.`,
    },

    discord: {
      cannotDeliver: 'Boucle cannot post in this channel, so nothing will arrive yet. Give it the View Channel and Send Messages permissions here.',
      noPermission: 'Boucle may not attach charts and CSV files here. Give it the Attach Files and Embed Links permissions in this channel.',
      uploadFailed: (cause: string) => `The files could not be uploaded (${cause}). Try again, or ask for less.`,
      cannotPost: (channel: string, cause: string) =>
        `Boucle cannot post in ${channel} (${cause}). Check the channel id, and give it the View Channel and Send Messages permissions there.`,
      commands: 'Reports on the community',
      dataCommands: 'Tables of the collected data',
      adminCommands: 'Boucle commands for admins',
    },
  };
}
