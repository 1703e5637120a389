// The thread that finds loops, subjects and sentiment in what has been collected.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { analysisFor } from '../analysis.js';
import { serve } from './calls.js';
import { setUpThread } from './setup.js';

export interface Analysing {
  catchUp(): Promise<void>;
  close(): Promise<void>;
}

const { config, db, log } = setUpThread();
const analyse = analysisFor(config, db, log);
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
