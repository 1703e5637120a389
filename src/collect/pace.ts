import { setTimeout as sleep } from 'node:timers/promises';
import { siteOf } from '../model/source.js';
import { PausedError } from './http-errors.js';

/** Spaces out requests to each host, whichever source they come from. */
export class Pace {
  private readonly hosts = new Map<string, { lastAt: number; pausedUntil: number }>();

  constructor(private readonly longestWaitMs: number) {}

  private host(url: URL): { lastAt: number; pausedUntil: number } {
    const key = `${siteOf(url)}:${url.port}`;
    const host = this.hosts.get(key) ?? { lastAt: -Infinity, pausedUntil: 0 };
    this.hosts.set(key, host);
    return host;
  }

  /** Resolves when it is the caller's turn. */
  async turn(url: URL, intervalMs: number, signal: AbortSignal): Promise<void> {
    const host = this.host(url);
    // Checked again after each sleep: another source may have taken the turn, or been told to wait.
    for (;;) {
      signal.throwIfAborted();
      const pausedMs = host.pausedUntil - Date.now();
      if (pausedMs > this.longestWaitMs) throw new PausedError(host.pausedUntil);
      const waitMs = Math.max(pausedMs, host.lastAt + intervalMs - performance.now());
      if (waitMs <= 0) break;
      await sleep(waitMs, undefined, { signal });
    }
    host.lastAt = performance.now();
  }

  pause(url: URL, ms: number): void {
    const host = this.host(url);
    host.pausedUntil = Math.max(host.pausedUntil, Date.now() + ms);
  }
}
