import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { onTestFinished, vi } from 'vitest';

/** A folder that goes when the test ends. `cleanUp` is for hooks, where there is no test. */
export function tempFolder(cleanUp = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'boucle-test-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Collects what a suite's hooks must undo, and undoes it last first. */
export function cleanUps() {
  const steps = [];
  return Object.assign((step) => void steps.unshift(step), {
    async run() {
      for (const step of steps.splice(0)) await step();
    },
  });
}

/** A server on loopback. `answer` gives text (HTML), an object (JSON) or nothing (404), or writes the response itself. */
export async function serve(answer, cleanUp = onTestFinished) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const body = await answer(new URL(request.url, 'http://127.0.0.1'), request, response);
    if (response.headersSent || response.destroyed) return;
    if (body === undefined) return void response.writeHead(404).end('Not found');
    const isText = typeof body === 'string';
    response.writeHead(200, { 'content-type': `${isText ? 'text/html' : 'application/json'}; charset=utf-8` }).end(isText ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Waits until `look` gives something. The limit only keeps a broken test from hanging. */
export const until = (look) => vi.waitUntil(look, { timeout: 45_000, interval: 20 });

export const readCsv = (data) => parse(Buffer.from(data), { bom: true });
export const readJsonLines = (text) => text.split('\n').filter(Boolean).map((line) => JSON.parse(line));
export const isPng = (data) => Buffer.from(data).subarray(1, 4).toString() === 'PNG';

export function recordingLog() {
  const lines = [];
  const record = (message) => void lines.push(message);
  return { lines, info: record, warn: record, error: record };
}
