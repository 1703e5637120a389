import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { backoffMs, MINUTE, SECOND } from '../model/time.js';

/** Trying again cannot help, as with a refused token. The message says what can. */
export class FatalError extends Error {}

/** A connection that lasted this long had worked, and is made again at once. */
const STEADY_MS = MINUTE;
const RETRY = { firstMs: SECOND, longestMs: 5 * MINUTE };

/** A platform's connection over time. The waits grow, since Discord resets the token of a bot that logs in a thousand times a day. */
export class Connection {
  private upSince?: number;
  private failures = 0;

  constructor(
    private readonly platform: string,
    private readonly log: Log,
    private readonly signal: AbortSignal,
  ) {}

  get isUp(): boolean {
    return this.upSince !== undefined;
  }

  up(): void {
    this.upSince ??= performance.now();
  }

  /** Notes that a connection has ended or an attempt has failed, and resolves when it is time for the next. An end without a `cause` is routine. */
  async down(cause?: string): Promise<void> {
    const { platform, log, signal } = this;
    if (performance.now() - (this.upSince ?? Infinity) > STEADY_MS) this.failures = 0;
    this.upSince = undefined;
    const waitMs = this.failures++ || cause ? backoffMs(this.failures, RETRY.firstMs, RETRY.longestMs) : 0;
    if (signal.aborted) return;
    if (cause) log.warn(`${platform} cannot be reached (${cause}). Trying again in ${waitMs / SECOND} s. Collection goes on, and scheduled messages are kept. If it lasts, check the network and ${platform}'s status page.`);
    await new Promise<void>((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
        resolve();
      };
      const timer = setTimeout(end, waitMs);
      signal.addEventListener('abort', end);
    });
  }

  /** Calls `connect` for as long as the bot runs: it resolves or rejects when its connection is over. */
  async keep(connect: () => Promise<void>): Promise<void> {
    while (!this.signal.aborted) {
      let cause: string | undefined;
      try {
        await connect();
      } catch (error) {
        if (error instanceof FatalError) {
          this.upSince = undefined;
          return this.log.error(`${this.platform} is off: ${error.message}`);
        }
        cause = messageOf(error);
      }
      await this.down(cause);
    }
  }
}
