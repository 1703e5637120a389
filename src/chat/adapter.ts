import type { Say } from '../i18n/index.js';
import { splitLine } from '../model/command-line.js';
import type { CommandSpec, RunCommand } from '../model/command.js';
import type { Outlet } from '../model/delivery.js';
import type { Log } from '../model/log.js';
import type { Message } from '../model/reply.js';

/** What every chat adapter is given. */
export interface ChatParts {
  commands: readonly CommandSpec[];
  runCommand: RunCommand;
  /** Stored names, for autocomplete. */
  names: (kind: 'source' | 'forum', source?: string) => Promise<string[]>;
  /** This platform's user ids under `admins:`. */
  admins: string[];
  /** This platform's workspaces or servers under `allow:`. Left out, any may ask. */
  allow?: string[];
  commandsPerMinute: number;
  /** Where an adapter keeps what must outlast a restart. */
  folder: string;
  say: Say;
  log: Log;
}

export interface Chat extends Outlet {
  /** Lets the answers that are on their way go out, then disconnects. */
  stop(): Promise<void>;
}

export interface PlatformChat extends Chat {
  isConnected(): boolean;
}

export function commandOf(line: string, commands: readonly CommandSpec[]): CommandSpec | undefined {
  const { name } = splitLine(line);
  return commands.find((command) => command.name === name);
}

/** Whether this answer promises the channel further messages. A bot can answer a command where it cannot post those. */
export function promisesPosts(line: string, { outcome }: Message): boolean {
  return outcome === 'ok' && ['subscribe', 'alert'].includes(splitLine(line).name);
}

/** The answers that an adapter is working on. One that fails is logged, and harms nothing else. */
export class Answers {
  private readonly open = new Set<Promise<void>>();

  constructor(private readonly onError: (error: unknown) => void) {}

  add(work: Promise<void>): void {
    const answer = work.catch(this.onError).finally(() => this.open.delete(answer));
    this.open.add(answer);
  }

  async finish(): Promise<void> {
    await Promise.all(this.open);
  }
}
