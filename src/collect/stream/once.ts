import type { Log } from '../../model/log.js';

/** Gives a function that makes logs which, between them, give each warning once. */
export function onceEach(): (log: Log) => Log {
  const told = new Set<string>();
  return (log) => ({
    ...log,
    warn(message) {
      if (!told.has(message)) log.warn(message);
      told.add(message);
    },
  });
}
