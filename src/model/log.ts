export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export const LOG_FORMATS = ['plain', 'json'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** Passes on only the warnings and errors that `isWanted`. */
export function filtered(log: Log, isWanted: (message: string) => boolean): Log {
  return {
    info: (message) => log.info(message),
    warn: (message) => void (isWanted(message) && log.warn(message)),
    error: (message) => void (isWanted(message) && log.error(message)),
  };
}

/** For work that is tried every few seconds: the same warning or error is passed on once in `everyMs`. */
export function withoutRepeats(log: Log, everyMs: number): Log {
  const toldAt = new Map<string, number>();
  return filtered(log, (message) => {
    const now = performance.now();
    for (const [earlier, time] of toldAt) if (now - time >= everyMs) toldAt.delete(earlier);
    if (toldAt.has(message)) return false;
    toldAt.set(message, now);
    return true;
  });
}
