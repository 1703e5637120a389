import type { Say } from '../../src/i18n/index.js';
import type { CommandSpec, OptionSpec, OptionValues, Origin } from '../../src/model/command.js';
import type { Lookups } from '../../src/model/lookup.js';
import type { Warehouse } from '../../src/model/question.js';
import type { Reply } from '../../src/model/reply.js';
import type { Thresholds } from '../../src/model/sentiment.js';
import type { Jobs } from '../../src/model/source.js';

export interface Context {
  warehouse: Warehouse;
  lookups: Lookups;
  say: Say;
  zone: string;
  /** The time that periods count from. */
  now: number;
  /** Set for a scheduled report, whose data should have been collected since `now`. */
  scheduled: boolean;
  /** The options that were typed, rather than left to their defaults, as they were typed. */
  given: Partial<Record<string, string>>;
  from?: Origin;
  /** Members, such as bots, to keep out of rankings. */
  excludedUsers: string[];
  /** The names of the sources that are collected: those of the config, then those added from chat. */
  followed: string[];
  defaultSource?: string;
  thresholds: Thresholds;
  commands: readonly CommandSpec[];
  jobs: Jobs;
  /** Gives analysis time to catch up. Only the first call waits. */
  analysed: () => Promise<void>;
  /** Says something before the final reply. */
  progress: (title: string, sentence: string) => Promise<void>;
}

type Value<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice)[] } ? Choice : OptionValues[Spec['type']];

/** What a command is given for its declared options. One that is no flag or free text and has no default may be missing. */
export type Values<Specs extends Record<string, OptionSpec>> = {
  [Key in keyof Specs]: Specs[Key] extends { default: string } | { type: 'flag' | 'words' } ? Value<Specs[Key]> : Value<Specs[Key]> | undefined;
};

export interface Command extends CommandSpec {
  run(options: Record<string, unknown>, context: Context): Promise<Reply>;
}

export function defineCommand<const Specs extends Record<string, OptionSpec>>(
  command: Omit<CommandSpec, 'options'> & { options: Specs; run(options: Values<Specs>, context: Context): Promise<Reply> },
): Command {
  return command;
}
