import { catchUp, stagesFor, type CatchUp } from '../collect/analyse.js';
import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { SECOND } from '../model/time.js';
import type { Db } from '../warehouse/database.js';
import type { Config } from './config.js';

const READER_PATIENCE_MS = 30 * SECOND;

/** Keep the function for as long as the warehouse is open: it holds each source's index in memory. */
export function analysisFor({ warehouse, knownLoops, sources }: Config, db: Db, log: Log): (options?: CatchUp) => Promise<boolean> {
  const sourceLangs = Object.fromEntries(sources.flatMap(({ name, lang }) => (lang ? [[name, lang]] : [])));
  const stages = stagesFor(db, { warehouseFile: warehouse, knownLoops, sourceLangs, keeps: new Map(sources.map(({ name, keepMs }) => [name, keepMs])) });
  return (options) => catchUp(stages, warehouse, log, options);
}

/** For a verb that has stored posts, and fails if they are left unanalysed. */
export async function analyseStored(config: Config, db: Db, log: Log, signal?: AbortSignal): Promise<boolean> {
  try {
    return await analysisFor(config, db, log)({ signal });
  } catch (error) {
    log.error(`${messageOf(error).replace(/\.$/, '')}. The posts are stored, and the next run tries again.`);
    return false;
  }
}

/** For a verb that only reads, and goes on with what there is. An upgrade, a new model or new patterns leave work to do. */
export async function analyseBeforeReading(config: Config, db: Db, log: Log): Promise<void> {
  try {
    if (!(await analysisFor(config, db, log)({ patienceMs: READER_PATIENCE_MS }))) log.warn('Another Boucle process is still analysing, so some loops, subjects and scores are missing.');
  } catch (error) {
    log.warn(messageOf(error));
  }
}
