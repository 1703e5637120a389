import { once } from 'node:events';
import { createServer } from 'node:net';
import { setImmediate as breathe } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { sourceFrom } from '../../src/cli/config.ts';
import { PoliteClient } from '../../src/collect/http.ts';
import { runSource } from '../../src/collect/run.ts';
import { rejectedRows } from '../../src/warehouse/rejected.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { recordingLog, until } from './helpers.js';
import { newWarehouse } from './warehouse.js';

/** A TCP server on loopback. `talk` gets each socket, and how many came before it. */
export async function serveTcp(talk, cleanUp = onTestFinished) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => void talk(socket.on('error', () => {}), sockets.push(socket) - 1));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => (sockets.forEach((socket) => socket.destroy()), server.close()));
  return { url: `tcp://127.0.0.1:${server.address().port}`, sockets };
}

export async function writeInChunks(socket, data, sizeOfNext) {
  const bytes = Buffer.from(data);
  for (let at = 0; at < bytes.length; ) {
    await new Promise((resolve) => socket.write(bytes.subarray(at, (at += sizeOfNext())), resolve));
    await breathe();
  }
}

export const jsonLines = (objects) => objects.map((object) => `${JSON.stringify(object)}\n`).join('');

/** A new warehouse, and ways to read a stream into it. `keys` are a source's keys in the config. */
export function streaming(keys, { token } = {}) {
  const stored = newWarehouse();
  const log = recordingLog();

  function run(request, parts) {
    const source = sourceFrom('live', { batch: '20ms', requests_per_second: 10_000, ...keys }, 'UTC');
    if (token) source.stream.tokenEnv = 'TOKEN';
    const http = new PoliteClient('Boucle/test', { firstBackoffMs: 1 });
    return runSource({ source, store: new SourceStore(stored.db, source), http, log, warehouseFile: stored.file, secret: () => token, ...parts }, request);
  }

  /** As the bot does, until the function that this gives is called. */
  function start() {
    const stopping = new AbortController();
    const done = run({ trigger: 'schedule' }, { signal: stopping.signal, slice: {} });
    const stop = () => (stopping.abort(), done);
    onTestFinished(stop);
    return stop;
  }

  return {
    ...stored,
    log,
    start,
    scrape: (forMs, request) => run({ trigger: 'scrape', forMs, ...request }, { signal: new AbortController().signal }),
    has: (count) => until(() => stored.posts().length >= count),
    rejected: () => [...rejectedRows(stored.db)],
    status: async () => (await stored.warehouse.sources())[0],
  };
}
