import { Worker } from 'node:worker_threads';
import { messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import { backoffMs, MINUTE, SECOND } from '../../model/time.js';
import type { Config } from '../config.js';
import { dial, remote, type Line } from './calls.js';
import { THREAD_LIMITS } from './memory.js';

/** A thread that lasted this long had worked, and is started again at once. */
const STEADY_MS = MINUTE;
const RESTART = { firstMs: SECOND, longestMs: MINUTE };

export interface ThreadData {
  name: 'analysing' | 'answering' | 'collecting';
  config: Config;
  /** The memory of the bot's `FaultFlag`. */
  faults: SharedArrayBuffer;
}

/** A call failed because its thread died. */
export class CrashError extends Error {}

export interface ThreadState {
  readonly name: string;
  readonly isUp: boolean;
  readonly crashes: number;
}

export interface Thread<Api> extends ThreadState {
  api: Api;
  stop(): Promise<void>;
}

const deadLine = (error: Error): Line => ({ call: () => Promise.reject(error), cut: () => undefined });

/** A worker thread from this folder. If it dies, its calls fail and it is started again, after growing waits if it keeps dying. */
export function startThread<Api extends { close(): Promise<void> }>(data: ThreadData, log: Log): Thread<Api> {
  const { name } = data;
  let worker: Worker | undefined;
  let line: Line;
  let restart: NodeJS.Timeout | undefined;
  let [crashes, inARow] = [0, 0];
  let stopped = false;

  function start(): void {
    const startedAt = performance.now();
    worker = new Worker(new URL(`${name}.js`, import.meta.url), { workerData: data, stderr: true, resourceLimits: THREAD_LIMITS });
    // Node's own pipe comes apart for good at one failed write, as to a log on a full disk.
    worker.stderr.on('data', (chunk: Buffer) => process.stderr.write(chunk));
    line = dial(worker);
    let cause: string | undefined;
    worker.on('error', (error) => (cause = messageOf(error).replace(/\.$/, '')));
    worker.on('exit', (code) => {
      cause ??= `it ended with code ${code}`;
      const error = stopped ? new Error('Boucle is stopping') : new CrashError(`the ${name} thread stopped: ${cause}`);
      line.cut(error);
      [worker, line] = [undefined, deadLine(error)];
      if (stopped) return;
      crashes++;
      inARow = performance.now() - startedAt > STEADY_MS ? 0 : inARow;
      const waitMs = inARow && backoffMs(inARow, RESTART.firstMs, RESTART.longestMs);
      inARow++;
      log.error(`The ${name} thread stopped: ${cause}. It is started again${waitMs ? ` in ${waitMs / SECOND} s. If this goes on, run "boucle doctor"` : ', and goes on from what is stored'}.`);
      if (waitMs) restart = setTimeout(start, waitMs);
      else start();
    });
  }

  start();
  const api = remote<Api>(() => line);
  return {
    name,
    api,
    get isUp() {
      return worker !== undefined;
    },
    get crashes() {
      return crashes;
    },
    async stop() {
      stopped = true;
      clearTimeout(restart);
      await api.close().catch(() => undefined);
      await worker?.terminate();
    },
  };
}
