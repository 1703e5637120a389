import { once } from 'node:events';
import { connect } from 'node:net';
import { SECOND } from '../../model/time.js';
import type { LineReader } from '../../sources/streams/line.js';
import type { Feed } from './feed.js';
import { putLines } from './read-lines.js';
import { unlessSilent } from './silence.js';

const CONNECT_TIMEOUT_MS = 15 * SECOND;

export function tcpFeed(url: string, read: LineReader): Feed {
  const { hostname, port, host } = new URL(url);
  return async (link) => {
    const { signal } = link.visit;
    link.visit.onRequest();
    const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) });
    const abort = (): void => void socket.destroy(new Error('stopped'));
    const timer = setTimeout(() => socket.destroy(new Error(`${host} did not answer within ${CONNECT_TIMEOUT_MS / SECOND} s`)), CONNECT_TIMEOUT_MS);
    // An error between two reads is thrown by the next one.
    socket.on('error', () => undefined);
    signal.addEventListener('abort', abort);
    try {
      await once(socket, 'connect').finally(() => clearTimeout(timer));
      link.connected();
      await putLines(unlessSilent(socket, link.silenceMs, () => socket.destroy()), read, link, { replayable: false });
    } finally {
      signal.removeEventListener('abort', abort);
      socket.destroy();
    }
  };
}
