import { onTestFinished } from 'vitest';
import { serve } from './helpers.js';

export const TOKEN = 'fake-user-token';

export function status(number, text, { account, ...rest } = {}) {
  const id = String(115_000_000_000_000_000n + BigInt(number));
  const created_at = new Date(Date.UTC(2024, 2, 1) + number * 1000).toISOString();
  return { id, created_at, visibility: 'public', language: 'en', url: `https://social.example/@ann/${id}`, content: `<p>${text}</p>`, spoiler_text: '', tags: [], account: { acct: 'ann', ...account }, ...rest };
}

/** A stand-in for a Mastodon server, written from its documentation. Its streaming host is a second server. */
export async function fakeMastodon({ access, statuses = [], cleanUp = onTestFinished } = {}) {
  const listeners = new Set();
  const tokensSeen = [];
  const hasTag = (one, tag) => !tag || one.tags.some(({ name }) => name.toLowerCase() === tag.toLowerCase());
  const state = { streams: true, beforePage: async () => {}, headers: {} };

  const streaming = await serve((url, request, response) => {
    if (!url.pathname.startsWith('/api/v1/streaming/')) return undefined;
    if (request.headers.authorization !== `Bearer ${TOKEN}`) return void response.writeHead(401).end('{"error":"Invalid access token"}');
    if (!state.streams) return void response.writeHead(503).end();
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(':)\n');
    const listener = { response, tag: url.searchParams.get('tag') };
    listeners.add(listener);
    response.on('close', () => listeners.delete(listener));
  }, cleanUp);

  const server = await serve(async (url, request, response) => {
    if (request.headers.authorization) tokensSeen.push(url.pathname);
    if (url.pathname === '/api/v2/instance') return { version: '4.5.0', configuration: { urls: { streaming: streaming.url.replace('http', 'ws') }, timelines_access: access } };
    const [path, tag] = /^\/api\/v1\/timelines\/(?:public|tag\/(.+))$/.exec(url.pathname) ?? [];
    if (!path) return undefined;
    const [least, most] = ['min_id', 'max_id'].map((key) => url.searchParams.get(key));
    const limit = Math.min(Number(url.searchParams.get('limit') ?? 20), 40);
    const found = statuses
      .filter((one) => hasTag(one, tag && decodeURIComponent(tag)) && (!least || BigInt(one.id) > BigInt(least)) && (!most || BigInt(one.id) < BigInt(most)))
      .sort((a, b) => Number(BigInt(b.id) - BigInt(a.id)));
    await state.beforePage(url);
    response.writeHead(200, { 'content-type': 'application/json', ...state.headers }).end(JSON.stringify(least ? found.slice(-limit) : found.slice(0, limit)));
  }, cleanUp);

  function send(event, data, about) {
    for (const { response, tag } of listeners) if (!about || hasTag(about, tag)) response.write(`event: ${event}\ndata: ${data}\n\n`);
  }

  return Object.assign(state, {
    url: server.url,
    requests: server.requests,
    tokensSeen,
    listeners,
    send,
    post(...some) {
      statuses.push(...some);
      for (const one of some) send('update', JSON.stringify(one), one);
    },
    cut() {
      for (const { response } of listeners) response.destroy();
      listeners.clear();
    },
  });
}
