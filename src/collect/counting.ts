import { setTimeout as sleep } from 'node:timers/promises';
import type { Stage } from '../model/analysis.js';
import { ALL_TIME } from '../model/period.js';
import { buildSome, firstGap } from '../warehouse/blocks/build.js';
import { IdCounts } from '../warehouse/blocks/id-counts.js';
import type { Db } from '../warehouse/database.js';

/** SQLite keeps no queue of writers: one that waits gets in only if it tries during a gap. */
const GAP_MS = 2;
/** Where a writer undoes a sweep as it goes, as an unsorted import does, the next waits so many times as long. */
const REST = 4;

/** Makes the rollups' missing blocks, in sweeps from the oldest to the newest. Reports are right without them, only slower. */
export function countingStage(db: Db): Stage {
  const counts = new IdCounts();
  let sweep: { from: number; startedAt: number } | undefined;
  let restsUntil = 0;
  return {
    isBehind: () => sweep !== undefined || (performance.now() >= restsUntil && firstGap(db, ALL_TIME.start) !== undefined),
    async step() {
      sweep ??= { from: ALL_TIME.start, startedAt: performance.now() };
      const from = buildSome(db, sweep.from, undefined, counts);
      if (from !== undefined && from < ALL_TIME.end) {
        sweep.from = from;
        return sleep(GAP_MS);
      }
      if (firstGap(db, ALL_TIME.start)) restsUntil = performance.now() + REST * (performance.now() - sweep.startedAt);
      sweep = undefined;
    },
    describe: () => 'adding up counts',
  };
}

/** One whole sweep, which needs no lock. */
export async function countAll(db: Db): Promise<void> {
  const stage = countingStage(db);
  while (stage.isBehind()) await stage.step();
}
