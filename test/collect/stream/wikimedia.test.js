import { expect, test } from 'vitest';
import { serve, until } from '../../support/helpers.js';
import { streaming } from '../../support/streaming.js';

const change = (n, rest) => ({ meta: { id: `uuid-${n}`, dt: '2024-03-01T12:00:09Z' }, type: 'edit', namespace: 0, title: 'Pain', user: 'Ann', bot: false, timestamp: 1709294400, wiki: 'frwiki', server_name: 'fr.wikipedia.org', ...rest });
const frame = (n, data) => `event: message\nid: [{"offset":${n}}]\ndata: ${typeof data === 'string' ? data : JSON.stringify(data)}\n\n`;

/** Each connection gets the next of `bodies`, and is cut unless that is the last. */
async function wikimedia(bodies) {
  const resumes = [];
  const server = await serve((url, request, response) => {
    if (url.pathname !== '/v2/stream/recentchange') return undefined;
    const at = resumes.push(request.headers['last-event-id']) - 1;
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(`:ok\n\n${bodies[at] ?? ''}`, () => at < bodies.length - 1 && response.socket.end());
  });
  return { ...server, resumes };
}

test('a change is a post in its wiki, on its page', async () => {
  const edit = change(1, { comment: 'Typo', length: { old: 100, new: 88 }, title_url: 'https://fr.wikipedia.org/wiki/Pain' });
  const server = await wikimedia([frame(1, edit) + frame(2, change(2, { type: 'new', wiki: 'wikidatawiki', server_name: 'www.wikidata.org', user: undefined, bot: true, length: { new: 7 } }))]);
  const live = streaming({ type: 'wikimedia', url: server.url });
  live.start();
  await live.has(2);
  expect(live.posts()).toMatchObject([
    { id: 'uuid-1', time: '2024-03-01T12:00:00.000Z', author: 'Ann', forum: 'frwiki', topic: 'Pain', text: 'Typo', lang: 'fr', fields: { type: 'edit', bot: false, bytes: -12, namespace: 0 } },
    { author: null, forum: 'wikidatawiki', topic: 'Pain', text: null, lang: null, fields: { type: 'new', bot: true, bytes: 7 } },
  ]);
  expect(live.topics().map(({ url }) => url)).toEqual(['https://fr.wikipedia.org/wiki/Pain', null]);
});

test('after a cut inside a frame or an error frame, it resumes from the last whole one, and repeats count once', async () => {
  const canary = frame(2, { meta: { domain: 'canary' } });
  const server = await wikimedia([
    `${frame(1, change(1))}${canary}event: message\nid: [{"offset":3}]\ndata: {"meta":`,
    `${frame(1, change(1))}${frame(3, '{"broken')}event: error\ndata: {"message":"Kafka"}\n\n`,
    frame(3, '{"broken') + frame(4, change(4)),
  ]);
  const live = streaming({ url: `${server.url}/v2/stream/recentchange` });
  const stop = live.start();
  await live.has(2);
  expect(await stop()).toMatchObject({ added: 2, rejected: 1 });
  expect(server.resumes).toEqual([undefined, '[{"offset":2}]', '[{"offset":3}]']);
});

test('other wikis are dropped, and still move the stream on', async () => {
  const server = await wikimedia([frame(1, change(1)) + frame(2, change(2, { wiki: 'ptwiki', server_name: 'pt.wikipedia.org' })) + frame(3, change(3, { wiki: 'enwiki', server_name: 'en.wikipedia.org' })), '']);
  const live = streaming({ url: server.url, wikis: ['frwiki', 'pt.wikipedia.org'] });
  live.start();
  await until(() => server.resumes.length === 2);
  expect([live.posts().map(({ forum }) => forum), server.resumes[1]]).toEqual([['frwiki', 'ptwiki'], '[{"offset":3}]']);
});
