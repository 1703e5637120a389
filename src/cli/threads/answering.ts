// The thread that reads: commands, their queries and their charts.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Caller, CommandCall } from '../../model/command.js';
import type { Message } from '../../model/reply.js';
import type { Jobs } from '../../model/source.js';
import { openDatabase } from '../../warehouse/database.js';
import { sqliteWarehouse } from '../../warehouse/queries.js';
import type { Config } from '../config.js';
import { stderrLog } from '../log.js';
import { createRunner } from '../run-command.js';
import { dial, remote, serve } from './calls.js';

export interface Answering {
  /** `back` serves the caller's and the jobs' methods for as long as the command runs. */
  run(call: CommandCall, back: MessagePort): Promise<Message>;
  close(): Promise<void>;
}

const config = workerData as Config;
const db = openDatabase(config.warehouse);
const runCommand = createRunner({ config, warehouse: sqliteWarehouse(db), log: stderrLog({ timed: true }) });

serve(parentPort as MessagePort, {
  run(call, back) {
    const line = dial(back);
    const main = remote<Caller & Jobs>(() => line);
    return runCommand(call, main, main);
  },
  close: async () => db.close(),
} satisfies Answering);

// Loaded ahead, so that the first chart is as quick as the others. If it fails, that chart's reply says why.
await import('../../../charts/render.js').catch(() => undefined);
