import { createContext, Script } from 'node:vm';
import { SECOND } from '../model/time.js';

export const LONGEST_READ_MS = 10 * SECOND;

export class TooSlowError extends Error {}

const call = new Script('work()');
let context: { work?: () => unknown } | undefined;

/**
 * Stops a page's parser when its time is up, even inside a regular expression: while it runs, no other source is collected.
 * No `catch` or `finally` of `work` runs then, so it must hold nothing, such as a transaction.
 */
export function readWithin<Result>(ms: number, work: () => Result): Result {
  context ??= createContext({});
  context.work = work;
  try {
    return call.runInContext(context, { timeout: ms, displayErrors: false }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new TooSlowError(`its markup takes more than ${ms / SECOND} s to read`);
  } finally {
    context.work = undefined;
  }
}
