import { setTimeout as sleep } from 'node:timers/promises';

/** Follows a write that began at `startedAt`. SQLite has no queue for its write lock, so another writer gets in only during a pause. */
export function giveWay(startedAt: number): Promise<void> {
  return sleep((performance.now() - startedAt) / 3);
}
