import { describe, expect, test } from 'vitest';
import { jsonLinesReader } from '../../../src/sources/streams/json-lines.ts';
import { objectReader } from '../../../src/sources/streams/line.ts';
import { wikimediaReader } from '../../../src/sources/streams/wikimedia.ts';
import { serve, until } from '../../support/helpers.js';
import { jsonLines, serveTcp, streaming, writeInChunks } from '../../support/streaming.js';

const read = (raw, settings) => jsonLinesReader({ map: {}, require: [], ...settings }, { zone: 'Europe/Paris' }, () => 1e12)({ raw });
const NOON = Date.parse('2024-03-01T12:00:00Z');

describe('a line', () => {
  test.each([
    ['1709294400', 0],
    ['1709294400.25', 250],
    ['1709294400250', 250],
    ['1709294400250999', 250],
    // As a number, this would be rounded up into the next second.
    ['1709294400999999999', 999],
    ['"2024-03-01T12:00:00.25Z"', 250],
    ['"2024-03-01 13:00"', 0],
  ])('with the time %s', (time, ms) => {
    expect(read(`{"at": ${time}}`, { map: { time: 'at' } }).post.time).toBe(NOON + ms);
  });

  test('gives its mapped keys their roles, and the others to its fields', () => {
    const raw = '{"t": 1709294400, "who": {"name": "Zoé "}, "room": "attic", "probe": 7, "text": "Warm", "id": 3, "serial": 12345678901234567890, "none": null, "__proto__": 1}';
    expect(JSON.parse(JSON.stringify(read(raw, { map: { time: 't', author: 'who.name', forum: 'room', topic: 'probe' } }).post))).toEqual({
      time: NOON, author: 'Zoé', forum: 'attic', topic: { key: 'attic/7', title: '7' }, text: 'Warm',
      fields: JSON.parse('{"who": {"name": "Zoé "}, "id": 3, "serial": "12345678901234567890", "__proto__": 1}'),
    });
  });

  test('with no time, where none is mapped, is dated on arrival', () => expect(read('{"a": 1}').post.time).toBe(1e12));

  test.each([
    ['{"at": 1709294400, "probe": null, "kind": "a"}', 'no probe'],
    ['{"at": 1709294400, "probe": 0}', 'no kind'],
    ['{"probe": false, "kind": "a"}', 'no at'],
    ['{"at": "soon", "probe": 1, "kind": "a"}', 'unreadable time'],
    ['[1]', 'not a JSON object'],
    ['{"at": ', 'not valid JSON'],
  ])('%s is bad: %s', (raw, reason) => {
    expect(read(raw, { map: { time: 'at' }, require: ['probe', 'kind'] }).bad).toMatchObject({ raw, reason });
  });
});

describe('over TCP', () => {
  const line = { time: 1709294400, author: 'Zoé 🥖', heat: 21.5 };

  test('equal lines are all kept, bad ones stop nothing, and a character may be split', async () => {
    const server = await serveTcp((socket) => writeInChunks(socket, `${jsonLines([line, line])}oops\n\noops\r\n${jsonLines([line])}`, () => 1));
    const live = streaming({ url: server.url });
    const stop = live.start();
    await live.has(3);
    expect(await stop()).toMatchObject({ added: 3, rejected: 2 });
    expect(live.posts().map(({ author, fields }) => [author, fields])).toEqual(Array(3).fill(['Zoé 🥖', { heat: 21.5 }]));
    expect(live.rejected().map(({ raw, reason }) => [raw, reason])).toEqual(Array(2).fill(['oops', 'not valid JSON']));
  });

  test('a cut connection is made again, and its half line is not glued to the next', async () => {
    const server = await serveTcp((socket, count) => (count ? socket.write(jsonLines([{ ...line, heat: 2 }])) : socket.end(`${jsonLines([line])}{"time": 17`)));
    const live = streaming({ url: server.url });
    live.start();
    await live.has(2);
    expect(live.posts().map(({ fields }) => fields.heat)).toEqual([21.5, 2]);
    expect(live.rejected().map(({ raw }) => raw)).toEqual(['{"time": 17']);
    expect(await live.status()).toMatchObject({ stream: { connected: true }, lastError: null });
  });

  test('a silent connection is closed and replaced', async () => {
    const server = await serveTcp((socket, count) => (socket.resume(), count && socket.write(jsonLines([line]))));
    const live = streaming({ url: server.url, silence: '100ms' });
    live.start();
    await live.has(1);
    await until(() => server.sockets[0].destroyed);
    expect(live.log.lines[0]).toBe('live: it was silent for 0.1 s. Boucle connects again in 0.5 s.');
  });

  test('what has come is stored when it is stopped, however long a batch lasts', async () => {
    const server = await serveTcp((socket, count) => count || socket.write(jsonLines([line])));
    const live = streaming({ url: server.url, batch: '1h' });
    expect(await live.scrape(500)).toMatchObject({ outcome: 'ok', added: 1 });
    expect(await live.status()).toMatchObject({ stream: { connected: false }, running: false });
  });

  test('a full batch does not wait for its time', async () => {
    const server = await serveTcp((socket) => socket.write(jsonLines(Array(12_000).fill(line))));
    const live = streaming({ url: server.url, batch: '1h' });
    const stop = live.start();
    await until(() => live.db.one('SELECT count(*) AS count FROM posts').count >= 5000);
    expect((await stop()).added).toBeGreaterThanOrEqual(5000);
  });

  test('a mapped id drops repeats', async () => {
    const server = await serveTcp((socket) => socket.write(jsonLines([1, 1, 2].map((n) => ({ ...line, n })))));
    const live = streaming({ url: server.url, map: { id: 'n' } });
    live.start();
    await until(() => live.posts().at(-1)?.id === '2');
    expect(live.posts().map(({ id }) => id)).toEqual(['1', '2']);
  });

  test('a scrape fails with the cause where nothing can be read', async () => {
    const garbled = await serveTcp((socket) => socket.write('oops\n'));
    expect(await streaming({ url: garbled.url }).scrape(300)).toMatchObject({ outcome: 'failed', error: expect.stringContaining('none of its lines could be read (1)') });
    let close;
    const gone = await serveTcp(() => {}, (step) => (close = step));
    close();
    const live = streaming({ url: gone.url });
    expect(await live.scrape(300)).toMatchObject({ outcome: 'failed', error: expect.stringContaining('ECONNREFUSED') });
    expect((await live.status()).lastError).toMatchObject({ current: true, message: expect.stringContaining('ECONNREFUSED') });
  });
});

describe('over HTTP', () => {
  const frame = (n) => `id: é${n}\ndata: {"time": 1709294400, "n": ${n}}\n\n`;
  const events = (response) => response.writeHead(200, { 'content-type': 'text/event-stream' });

  test('events go on from the last id, in a later run too, and replayed ones count once', async () => {
    const resumes = [];
    // It answers at any address, that of robots.txt too.
    const server = await serve((url, request, response) => {
      if (url.pathname === '/events') resumes.push(Buffer.from(request.headers['last-event-id'] ?? '', 'latin1').toString());
      events(response).write(resumes.length < 2 ? `${frame(1)}event: ping\ndata: 1\n\n${frame(2)}` : frame(2) + frame(3));
    });
    const live = streaming({ type: 'jsonl', url: `${server.url}/events` });
    for (const count of [2, 3]) {
      const stop = live.start();
      await live.has(count);
      await stop();
    }
    expect([resumes, live.posts().map(({ fields }) => fields.n), live.rejected()]).toEqual([['', 'é2'], [1, 2, 3], []]);
  });

  test('an id that the server no longer knows is given up, with a warning', async () => {
    let served = 0;
    const server = await serve((url, request, response) => {
      if (url.pathname !== '/events') return undefined;
      if (request.headers['last-event-id']) response.writeHead(400).end();
      else events(response).end(frame(++served));
    });
    const live = streaming({ type: 'jsonl', url: `${server.url}/events` });
    live.start();
    await live.has(2);
    expect(live.log.lines[0]).toMatch(/refused to go on from the last event/);
  });

  test('a plain file of lines that is fetched again adds nothing', async () => {
    const server = await serve((url, _, response) => void (url.pathname === '/a.jsonl' && response.writeHead(200, { 'content-type': 'text/plain' }).end('{"n": 1}\n{"n": 1}')));
    const live = streaming({ type: 'jsonl', url: `${server.url}/a.jsonl` });
    const stop = live.start();
    await until(() => server.requests.filter((path) => path === '/a.jsonl').length > 2);
    expect((await stop()).added).toBe(2);
  });

  test.each([
    ['robots.txt', { '/robots.txt': 'User-agent: *\nDisallow: /' }, /robots.txt does not allow it/, 1],
    ['a web page', { '/events': '<html>Hello</html>' }, /is a web page, not a stream/, 2],
    ['a wrong address', {}, /answered 404/, 2],
  ])('%s ends a scrape at once', async (_, pages, error, requests) => {
    const server = await serve((url) => pages[url.pathname]);
    expect(await streaming({ type: 'jsonl', url: `${server.url}/events` }).scrape(3_600_000)).toMatchObject({ outcome: 'failed', error: expect.stringMatching(error), requests });
  });

  test('the bot takes a web page for a passing failure, and a refusal after that for the first', async () => {
    const answers = [200, 503, 403];
    const server = await serve((url, _, response) => void (url.pathname === '/events' && response.writeHead(answers.shift(), { 'content-type': 'text/html' }).end('<p>Back soon</p>')));
    const live = streaming({ type: 'jsonl', url: `${server.url}/events` });
    live.start();
    await until(() => live.log.lines.length === 3);
    expect(live.log.lines).toEqual([/web page.* again in 0.5 s/, /503.* again in 1 s/, /403.* again in 60 s/].map((line) => expect.stringMatching(line)));
  });

  test('a long Retry-After holds the next run back too', async () => {
    const server = await serve((url, _, response) => void (url.pathname === '/events' && response.writeHead(429, { 'retry-after': '600' }).end()));
    const live = streaming({ type: 'jsonl', url: `${server.url}/events` });
    await live.scrape(3_600_000);
    expect(await live.scrape(3_600_000)).toMatchObject({ error: expect.stringMatching(/asked for no request before/), requests: 0 });
  });
});

describe('nesting', () => {
  const nested = (levels) => `{"time": 1709294400, "a": ${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}\n`;

  test('beyond 100 levels makes a bad line, and the stream goes on', async () => {
    const server = await serveTcp((socket, count) => count || socket.write([5000, 1100, 101, 100].map(nested).join('')));
    const live = streaming({ url: server.url });
    live.start();
    await until(() => live.posts().length + live.rejected().length === 4);
    expect(live.rejected().map(({ reason }) => reason)).toEqual(Array(3).fill('nested more than 100 levels deep'));
    expect(live.db.all("SELECT json_type(fields, '$.a') AS type FROM posts")).toEqual([{ type: 'array' }]);
  });

  test('is limited in a Wikimedia change too', () => {
    expect(wikimediaReader()({ raw: nested(5000) }).bad.reason).toBe('nested more than 100 levels deep');
  });
});

test('whatever a reader throws makes a bad line', () => {
  const failing = objectReader(() => [].at(0).name);
  expect(failing({ raw: '{}', key: 'k' }).bad).toEqual({ raw: '{}', key: 'k', reason: 'could not be read', detail: expect.stringContaining('undefined') });
});
