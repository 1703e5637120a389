// The thread that finds loops, subjects and sentiment in what has been collected.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { openDatabase } from '../../warehouse/database.js';
import { analysisFor } from '../analysis.js';
import type { Config } from '../config.js';
import { stderrLog } from '../log.js';
import { serve } from './calls.js';

export interface Analysing {
  catchUp(): Promise<void>;
  close(): Promise<void>;
}

const config = workerData as Config;
const db = openDatabase(config.warehouse);
const analyse = analysisFor(config, db, stderrLog({ timed: true }));
const closing = new AbortController();
let working: Promise<unknown> | undefined;

serve(parentPort as MessagePort, {
  catchUp: async () => void (await (working = analyse({ signal: closing.signal }))),
  async close() {
    closing.abort();
    await working?.catch(() => undefined);
    db.close();
  },
} satisfies Analysing);
