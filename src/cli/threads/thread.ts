import { Worker } from 'node:worker_threads';
import { messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Config } from '../config.js';
import { dial, remote, type Line } from './calls.js';

export interface Thread<Api> {
  api: Api;
  stop(): Promise<void>;
}

/** A worker thread from this folder. If it dies, its calls fail, and the next one starts it again. */
export function startThread<Api extends { close(): Promise<void> }>(name: 'analysing' | 'answering' | 'collecting', config: Config, log: Log): Thread<Api> {
  let running: { worker: Worker; line: Line } | undefined;
  let stopped = false;

  function start(): Line {
    if (running) return running.line;
    if (stopped) return { call: () => Promise.reject(new Error('Boucle is stopping')), cut: () => undefined };
    const worker = new Worker(new URL(`${name}.js`, import.meta.url), { workerData: config });
    const line = dial(worker);
    let cause = 'it ended';
    worker.on('error', (error) => log.error(`The ${name} thread stopped: ${(cause = messageOf(error))}`));
    worker.on('exit', () => {
      running = undefined;
      line.cut(new Error(`the ${name} thread stopped: ${cause}`));
    });
    running = { worker, line };
    return line;
  }

  start();
  const api = remote<Api>(start);
  return {
    api,
    async stop() {
      stopped = true;
      await api.close().catch(() => undefined);
      await running?.worker.terminate();
    },
  };
}
