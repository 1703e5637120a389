import { setFlagsFromString } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';

/**
 * V8 sizes each thread's heap as if it had the machine to itself: 48 MB for new objects, and garbage up to four times what is
 * in use. These settings trade a few more collections for half the memory. None is a ceiling, so no large job can fail for them.
 */
export const THREAD_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 6 };

/** For the whole process. To be called before its threads start. */
export function keepHeapsSmall(): void {
  setFlagsFromString('--heap-growing-percent=15');
  setFlagsFromString('--initial-old-space-size=16');
}

/** SQLite's default is 16 MB for each connection. The system's own cache holds the rest. */
export const THREAD_CACHE_KB = 4000;
