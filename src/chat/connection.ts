import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { backoffMs, MINUTE, SECOND } from '../model/time.js';

/** Trying again cannot help, as with a refused token. The message says what can. */
export class FatalError extends Error {}

/** A connection that lasted this long had worked, and is made again at once. */
const STEADY_MS = MINUTE;

/**
 * Calls `connect` for as long as the bot runs: it resolves or rejects when its connection is over. The waits grow,
 * since Discord resets the token of a bot that logs in a thousand times a day.
 */
export async function stayConnected(platform: string, connect: () => Promise<void>, log: Log, signal: AbortSignal): Promise<void> {
  for (let failures = 0; !signal.aborted; failures++) {
    const startedAt = performance.now();
    let cause: string | undefined;
    try {
      await connect();
    } catch (error) {
      if (error instanceof FatalError) return log.error(`${platform} is off: ${error.message}`);
      cause = messageOf(error);
    }
    if (performance.now() - startedAt > STEADY_MS) failures = 0;
    const waitMs = failures || cause ? backoffMs(failures + 1, SECOND, 5 * MINUTE) : 0;
    if (cause && !signal.aborted) log.warn(`${platform} cannot be reached (${cause}). Trying again in ${waitMs / SECOND} s.`);
    await sleep(waitMs, undefined, { signal }).catch(() => undefined);
  }
}
