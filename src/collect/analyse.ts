import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import type { KnownLoop, Stage } from '../model/analysis.js';
import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { SECOND } from '../model/time.js';
import type { Db } from '../warehouse/database.js';
import { tryLock } from '../warehouse/lock.js';
import { GroupingStage } from './grouping.js';
import { scoringStage } from './scoring.js';

const LOCK_RETRY_MS = 100;
const PROGRESS_EVERY_MS = 5 * SECOND;

export interface AnalysisSettings {
  warehouseFile: string;
  knownLoops: KnownLoop[];
  /** The `lang:` of each source that has one, by name. */
  sourceLangs: Record<string, string>;
}

export function stagesFor(db: Db, { warehouseFile, knownLoops, sourceLangs }: AnalysisSettings): Stage[] {
  return [new GroupingStage(db, knownLoops), scoringStage(db, { warehouseFile, sourceLangs })];
}

export interface CatchUp {
  /** Ends the work after the current step. What is left is done next time. */
  signal?: AbortSignal;
  /** How long to wait for another process that is at it. */
  patienceMs?: number;
}

/** Runs the stages until none is behind, and tells whether that is so. One process at a time does this for a warehouse. */
export async function catchUp(stages: Stage[], warehouseFile: string, log: Log, { signal, patienceMs = Infinity }: CatchUp = {}): Promise<boolean> {
  const startedAt = performance.now();
  let toldAt = startedAt;
  function tell(line: () => string): void {
    if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
    toldAt = performance.now();
    log.info(line());
  }

  /** A stage that fails does not keep the others from their work. */
  async function work(): Promise<void> {
    const failures: unknown[] = [];
    for (const stage of stages) {
      try {
        while (!signal?.aborted && stage.isBehind()) {
          tell(() => `Analysis: ${stage.describe()}`);
          await stage.step();
          await breathe();
        }
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length) throw new Error(`Analysis failed: ${failures.map(messageOf).join('; ')}`, { cause: failures[0] });
  }

  while (!signal?.aborted) {
    if (!stages.some(mayBeBehind)) return true;
    const unlock = tryLock(warehouseFile, 'analysis');
    if (unlock) {
      await work().finally(unlock);
      return !signal?.aborted;
    }
    if (performance.now() - startedAt >= patienceMs) return false;
    tell(() => 'Analysis: waiting for another Boucle process that is at it');
    await sleep(LOCK_RETRY_MS);
  }
  return false;
}

/** A stage that cannot even tell fails again when it is run, and is reported then. */
function mayBeBehind(stage: Stage): boolean {
  try {
    return stage.isBehind();
  } catch {
    return true;
  }
}
