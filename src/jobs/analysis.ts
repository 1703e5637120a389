import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';

/** Gives a function that has analysis catch up, and resolves when all that was stored before the call is done. It never rejects. */
export function analysisJob(catchUp: () => Promise<void>, log: Log): () => Promise<void> {
  let current: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;
  let lastFailure: string | undefined;

  async function run(): Promise<void> {
    next = undefined;
    const failure = await catchUp().then(() => undefined, messageOf);
    if (failure !== undefined && failure !== lastFailure) log.error(`${failure.replace(/\.$/, '')}. It is tried again.`);
    lastFailure = failure;
  }

  // A run that is under way may have passed the newest posts by, so callers share the one after it.
  return () => (next ??= current = current.then(run));
}
