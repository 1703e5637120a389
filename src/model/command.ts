import type { Venue } from './delivery.js';
import type { Period } from './period.js';
import type { FileLimits, Message } from './reply.js';

/** The value that each type of option gives a command. */
export interface OptionValues {
  period: Period;
  /** `all` is Infinity. */
  limit: number;
  /** A whole number from 1. */
  count: number;
  /** In whole milliseconds. */
  duration: number;
  choice: string;
  flag: boolean;
  text: string;
  /** Free text, which must be given: all that is typed besides the command's other options. */
  words: string;
}

export interface OptionSpec {
  type: keyof OptionValues;
  description: string;
  /** Written as a user would type it. */
  default?: string;
  choices?: readonly string[];
  /** A bare word that fits no other option goes to this one. */
  bare?: boolean;
  /** In these `words`, quotes mark a phrase, and so are kept. */
  phrases?: boolean;
  /** It is a list with commas, and so may be given more than once. */
  list?: boolean;
  /** Discord offers these stored names as the user types. */
  suggest?: 'source' | 'forum';
}

/** A command as the platforms see it. Parsing, registration, the manifest and `help` all derive from this. */
export interface CommandSpec {
  name: string;
  description: string;
  options: Record<string, OptionSpec>;
  examples: readonly string[];
  /** Set it on whatever changes or erases anything: no button runs such a command. */
  admin?: boolean;
  /** It gives a table above all, and Discord has it under `/boucle-data`. */
  data?: boolean;
  /** It reads loops, subjects or scores, so analysis should have caught up before it runs. */
  analysed?: boolean;
  /** It is also a slash command of its own. */
  standalone?: boolean;
  /** Only the person who asked sees the reply. */
  private?: boolean;
}

/** Where a command was typed. The console's one channel and one user are both `console`. */
export interface Origin {
  venue: Venue;
  channel: string;
  user: string;
}

export interface CommandCall {
  /** Left out for the command line, and for what is scheduled. */
  from?: Origin;
  /** A line as typed after `/boucle`, or only the command's name when `options` are given apart. */
  line: string;
  options?: Record<string, string>;
  /** Given where the files are to be attached to a chat message. */
  limits?: FileLimits;
  /** Leave the charts undrawn. */
  tablesOnly?: boolean;
  /** Give every table as JSON lines too. */
  jsonLines?: boolean;
  /** Answer as of this time, as a late digest does. */
  at?: number;
  /** Cut periods and write times in this zone, not the config's. */
  zone?: string;
}

export interface Caller {
  /** Asked only for admin commands, since it may cost a request. */
  isAdmin(): Promise<boolean>;
  /** Shows a message before the final one. */
  progress(message: Message): Promise<void>;
}

/** Never rejects: a failure is a message too. */
export type RunCommand = (call: CommandCall, caller: Caller) => Promise<Message>;

export const GROUPS = ['boucle', 'boucle-data', 'boucle-admin'] as const;
export type Group = (typeof GROUPS)[number];

export function groupOf({ admin, data }: CommandSpec): Group {
  return admin ? 'boucle-admin' : data ? 'boucle-data' : 'boucle';
}

/** `/boucle`, and the groups that Discord's size limits call for. */
export const GROUP_COMMAND = /^\/?boucle(-admin|-data)?$/i;
