import type { Origin } from '../model/command.js';
import type { Platform } from '../model/delivery.js';
import { plainMessage, type Message } from '../model/reply.js';
import { MINUTE, SECOND } from '../model/time.js';
import { commandOf, type ChatParts } from './adapter.js';

/** They change no setting and erase nothing, so without `allow:` an admin of any server may run them. */
export const FOR_ANY_ADMIN = ['digest', 'rescrape'];
const MOST_LOGGED = 1000;

/** Who asks, and from where. */
export interface Asker {
  from: Origin;
  /** The id of their server, or of their workspace and then its organisation. A direct message on Discord has none. */
  places: string[];
  /** `home` is where the bot was installed first. A `visitor` sees the bot through a shared channel, and cannot type its commands. */
  standing: 'home' | 'elsewhere' | 'visitor';
}

/** What every command, button and suggestion from a platform passes first. Whether someone is an admin is the platform's to say, after this. */
export class Gate {
  /** Each user's commands of the last minute. The user who has been quiet longest comes first. */
  private readonly recent = new Map<string, number[]>();
  private readonly logged = new Set<string>();

  constructor(
    private readonly venue: Platform,
    private readonly parts: Pick<ChatParts, 'commands' | 'admins' | 'allow' | 'commandsPerMinute' | 'say' | 'log'>,
    private readonly now: () => number = () => performance.now(),
  ) {}

  admits({ places, standing }: Asker): boolean {
    const { allow } = this.parts;
    return allow ? places.some((place) => allow.includes(place)) : standing !== 'visitor';
  }

  /** Counts a command, or else gives the time until there is room for it. */
  private waitMs(user: string): number {
    const now = this.now();
    const isRecent = (time: number): boolean => now - time < MINUTE;
    for (const [other, times] of this.recent) {
      if (times.some(isRecent)) break;
      this.recent.delete(other);
    }
    const times = this.recent.get(user)?.filter(isRecent) ?? [];
    if (times.length >= this.parts.commandsPerMinute) return (times[0] ?? now) + MINUTE - now;
    this.recent.delete(user);
    this.recent.set(user, [...times, now]);
    return 0;
  }

  private warnOnce(warning: string): void {
    if (this.logged.has(warning) || this.logged.size >= MOST_LOGGED) return;
    this.logged.add(warning);
    this.parts.log.warn(warning);
  }

  /** Why this line may not run now, if it may not. */
  refusal(asker: Asker, line: string): Message | undefined {
    const { commands, admins, allow, commandsPerMinute, say } = this.parts;
    const { from, places, standing } = asker;
    const place = places[0] && `${this.venue}:${places[0]}`;
    if (!this.admits(asker)) {
      if (place) this.warnOnce(`Someone in ${place} was refused, since "allow:" does not list it.`);
      return plainMessage('refused', say.access.notHereTitle, place ? say.access.notAllowed(place) : say.access.noDirectMessages);
    }
    const waitMs = this.waitMs(from.user);
    if (waitMs) return plainMessage('refused', say.access.slowDownTitle, say.access.slowDown(commandsPerMinute, Math.ceil(waitMs / SECOND)));

    const command = commandOf(line, commands);
    if (!command?.admin) return undefined;
    const { name } = command;
    if (allow || standing === 'home' || admins.includes(from.user) || FOR_ANY_ADMIN.includes(name)) return undefined;
    if (!place) return plainMessage('refused', say.access.notHereTitle, say.access.noDirectMessages);
    this.warnOnce(`Someone in ${place} was refused "${name}", since the bot was not installed there first. If it is yours, list it under "allow:".`);
    return plainMessage('refused', say.access.notHereTitle, say.access.notHome(name, place));
  }
}
