import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';

/**
 * The loopback server under a platform's stand-in: HTTP and WebSocket on one port. `answer(request, bytes)` gives
 * { status, headers, body }, `unreadable(error)` gives the same where it throws, and sent frames go into `log`.
 */
export async function startStandIn({ answer, unreadable, log }) {
  const server = createServer(async (request, response) => {
    const { status = 200, headers, body } = await buffer(request).then((bytes) => answer(request, bytes)).catch(unreadable);
    const isJson = typeof body === 'object';
    response.writeHead(status, { ...(body && { 'content-type': isJson ? 'application/json' : 'text/plain' }), ...headers }).end(isJson ? JSON.stringify(body) : body);
  });
  const wss = new WebSocketServer({ server }); // ws answers the client's pings by itself
  const outage = { isOn: false, dials: 0 };
  server.on('connection', (socket) => outage.isOn && (outage.dials++, socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const dropSockets = () => wss.clients.forEach((socket) => socket.terminate());
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    wss,
    /** Cuts every socket without a close frame. */
    dropSockets,
    /** While it is down, every connection is cut as soon as it is made, and counted. */
    outage: Object.assign(outage, {
      set(isOn) {
        outage.isOn = isOn;
        if (!isOn) return;
        dropSockets();
        server.closeAllConnections();
      },
    }),
    send(frame, socket = [...wss.clients].at(-1)) {
      if (!socket) throw new Error('no client is connected');
      log.push({ kind: 'ws-out', frame });
      socket.send(JSON.stringify(frame));
    },
    async close() {
      dropSockets();
      wss.close();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
