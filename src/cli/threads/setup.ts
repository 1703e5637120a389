import { workerData } from 'node:worker_threads';
import { storageFaultOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import { openDatabase, type Db } from '../../warehouse/database.js';
import { FaultFlag, guarded } from '../../warehouse/guard.js';
import type { Config } from '../config.js';
import { captureConsole, setLogFormat, stderrLog } from '../log.js';
import { hideSecretsOf } from '../secrets.js';
import { THREAD_CACHE_KB } from './memory.js';
import type { ThreadData } from './thread.js';

/** What each worker thread begins with. */
export function setUpThread(): { config: Config; db: Db; flag: FaultFlag; log: Log } {
  const { name, config, faults } = workerData as ThreadData;
  const [log, flag] = [stderrLog({ timed: true }), new FaultFlag(faults)];
  setLogFormat(config.log, name);
  hideSecretsOf(config);
  captureConsole(log);
  try {
    return { config, db: guarded(openDatabase(config.warehouse, THREAD_CACHE_KB), flag), flag, log };
  } catch (error) {
    flag.raise(storageFaultOf(error));
    throw error;
  }
}
