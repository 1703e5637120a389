import { backoffMs, HOUR, MINUTE, SECOND } from '../../model/time.js';
import { BlockedError, PausedError, RefusedError } from '../http-errors.js';

const WAITS_MS = { passing: { first: SECOND / 2, longest: MINUTE }, refused: { first: MINUTE, longest: HOUR } };

export interface Retry {
  waitMs: number;
  /** For the log, such as "in 2 s". */
  when: string;
}

export function isRefusal(cause: Error): boolean {
  return cause instanceof BlockedError || (cause instanceof RefusedError && !cause.about.passing);
}

function lengthOf(ms: number): string {
  return ms < 2 * MINUTE ? `${Number((ms / SECOND).toFixed(1))} s` : `${Math.round(ms / MINUTE)} min`;
}

/** How long to wait before the next connection. Refusals and passing failures are counted apart. */
export class Retries {
  private failures = { passing: 0, refused: 0 };

  reset(): void {
    this.failures = { passing: 0, refused: 0 };
  }

  after(cause: Error, now: number): Retry {
    const kind = isRefusal(cause) ? 'refused' : 'passing';
    const { first, longest } = WAITS_MS[kind];
    const waitMs = Math.max(backoffMs(++this.failures[kind], first, longest), cause instanceof PausedError ? cause.until - now : 0);
    return { waitMs, when: `${waitMs === longest ? 'every' : 'in'} ${lengthOf(waitMs)}` };
  }
}
