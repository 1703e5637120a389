import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../src/collect/decode.ts';
import { BlockedError, PausedError, SiteError } from '../../src/collect/http-errors.ts';
import { PoliteClient, userAgent } from '../../src/collect/http.ts';
import { serve } from '../support/helpers.js';

/** A site with these rules in its robots.txt (null for none), and a client for it. */
async function visiting(answer, { robots = null, requestsPerSecond = 10_000, ...limits } = {}) {
  const site = await serve((url, ...rest) => (url.pathname !== '/robots.txt' ? answer(url, ...rest) : typeof robots === 'function' ? robots(url, ...rest) : (robots ?? undefined)));
  const client = new PoliteClient(userAgent('1.2.3', 'admin@example.org'), { firstBackoffMs: 1, ...limits });
  const visit = { site: site.url, requestsPerSecond, signal: new AbortController().signal, onRequest() {} };
  return { ...site, get: (path, validators) => client.get(site.url + path, visit, validators) };
}
const status = (code, headers, body) => (_url, _request, response) => void response.writeHead(code, headers).end(body);

test('names itself and its contact', async () => {
  const { get } = await visiting((_, request) => request.headers['user-agent']);
  expect((await get('/')).text).toBe('Boucle/1.2.3 (community reporting bot; admin@example.org)');
});

describe('robots.txt', () => {
  test('is read once, and a page that it forbids is never asked for', async () => {
    const { get, requests } = await visiting(() => 'page', { robots: 'User-agent: *\nDisallow: /\n\nUser-agent: boucle\nDisallow: /private\n' });
    await get('/open');
    await expect(get('/private/1')).rejects.toThrow('robots.txt does not allow it');
    expect(requests).toEqual(['/robots.txt', '/open']);
  });

  test('holds for the target of a redirect', async () => {
    const { get, requests } = await visiting(status(302, { location: '/private' }), { robots: 'User-agent: *\nDisallow: /private' });
    await expect(get('/')).rejects.toThrow('robots.txt');
    expect(requests).not.toContain('/private');
  });

  test('allows nothing while it answers 5xx', async () => {
    const { get, requests } = await visiting(() => 'page', { robots: status(500) });
    await expect(get('/page')).rejects.toThrow(SiteError);
    expect(requests).not.toContain('/page');
  });
});

// These assert only that a wait is not too short, which no slow machine can break.
describe('waiting', () => {
  async function elapsed(work) {
    const start = performance.now();
    await work();
    return performance.now() - start;
  }

  test('requests made side by side share the rate', async () => {
    const { get } = await visiting(() => 'page', { requestsPerSecond: 20 });
    expect(await elapsed(() => Promise.all([1, 2, 3, 4, 5].map((page) => get(`/${page}`))))).toBeGreaterThanOrEqual(250);
  });

  test('a Crawl-delay slows a faster rate', async () => {
    const { get } = await visiting(() => 'page', { robots: 'User-agent: *\nCrawl-delay: 0.2' });
    expect(await elapsed(async () => [await get('/1'), await get('/2')])).toBeGreaterThanOrEqual(400);
  });

  test.each([
    ['Retry-After', status(429, { 'retry-after': '1' }, 'Slow down')],
    ["Discourse's wait_seconds", status(429, {}, '{"error_type":"rate_limit","extras":{"wait_seconds":1}}')],
  ])('%s is waited out', async (_, refuse) => {
    let calls = 0;
    const { get } = await visiting((...args) => (++calls === 1 ? refuse(...args) : 'page'));
    expect(await elapsed(async () => expect((await get('/')).text).toBe('page'))).toBeGreaterThanOrEqual(995);
  });

  test('a long Retry-After, here a date, ends the visit with no further request', async () => {
    const { get, requests } = await visiting(status(503, { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() }));
    await expect(get('/a')).rejects.toThrow(PausedError);
    await expect(get('/b')).rejects.toThrow(PausedError);
    expect(requests).toEqual(['/robots.txt', '/a']);
  });
});

test('a long Retry-After counts on the last try too', async () => {
  const { get } = await visiting(status(429, { 'retry-after': '3600' }), { attempts: 1 });
  await expect(get('/')).rejects.toThrow(PausedError);
});

test('a 5xx is tried four times, and a 404 once', async () => {
  const { get, requests } = await visiting((url, ...rest) => (url.pathname === '/down' ? status(502)(url, ...rest) : undefined));
  await expect(get('/down')).rejects.toThrow('502');
  expect((await get('/none')).status).toBe(404);
  expect(requests.slice(1)).toEqual(['/down', '/down', '/down', '/down', '/none']);
});

test('a body that never ends times out', async () => {
  const { get } = await visiting((_url, _request, response) => void response.writeHead(200).write('<html>'), { timeoutMs: 1000, attempts: 1 });
  await expect(get('/')).rejects.toThrow('no complete answer within 1 s');
});

test('the size cap counts what a body unpacks to', async () => {
  const { get } = await visiting(status(200, { 'content-encoding': 'gzip' }, gzipSync(Buffer.alloc(2e6))), { maxBytes: 1e6 });
  await expect(get('/')).rejects.toThrow('larger than 1 MB');
});

test('validators make a request conditional', async () => {
  const { get } = await visiting((url, request, response) => status(request.headers['if-none-match'] === '"v1"' ? 304 : 200, { etag: '"v1"' })(url, request, response));
  const first = await get('/');
  expect([first.status, (await get('/', first.validators)).status]).toEqual([200, 304]);
});

test('a redirect to another site is not followed', async () => {
  const other = await serve(() => 'elsewhere');
  const { get } = await visiting(status(301, { location: other.url }));
  await expect(get('/')).rejects.toThrow('another site');
  expect(other.requests).toEqual([]);
});

test('https to a plain http site says what to try', async () => {
  const url = (await serve(() => 'page')).url.replace('http', 'https');
  const visit = { site: url, requestsPerSecond: 1000, signal: new AbortController().signal, onRequest() {} };
  await expect(new PoliteClient('Boucle').get(url, visit)).rejects.toThrow('Try its address with http://');
});

test('a redirect loop ends', async () => {
  const { get } = await visiting(status(302, { location: '/' }));
  await expect(get('/')).rejects.toThrow('more than 5 times');
});

describe('an anti-bot challenge', () => {
  test.each([
    ['a marked 403', status(403, { 'cf-mitigated': 'challenge' }, '')],
    ['an interstitial 503', status(503, {}, '<html><title>Just a moment...</title></html>')],
    ['an interstitial 200', () => "<html><title>Making sure you're not a bot!</title></html>"],
  ])('%s is reported and not asked again', async (_, answer) => {
    const { get, requests } = await visiting(answer);
    const error = await get('/').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BlockedError);
    expect(error.message).toMatch(/^blocked by the site/);
    expect(requests).toEqual(['/robots.txt', '/']);
  });

  test('is not seen in a topic that talks about one', async () => {
    const { get } = await visiting(() => '<html><title>Just a moment... - Forum</title>cf-browser-verification</html>');
    expect((await get('/')).status).toBe(200);
  });
});

test.each([
  ['the header', Buffer.from('été à 5 \x80', 'latin1'), 'text/html; charset=iso-8859-1', 'été à 5 €'],
  ['a meta tag', Buffer.from('<meta charset="koi8-r">\xd0\xd2\xc9', 'latin1'), 'text/html', '<meta charset="koi8-r">при'],
  ['UTF-8 bytes under a Latin-1 header', Buffer.from('été'), 'text/html; charset=iso-8859-1', 'été'],
  ['Latin-1 bytes under a UTF-8 header', Buffer.from('été', 'latin1'), 'text/html; charset=utf-8', 'été'],
  ['a UTF-16 byte-order mark', Buffer.from('\ufeffété', 'utf16le'), null, 'été'],
  ['a UTF-8 byte-order mark', Buffer.from('\ufeffété'), null, 'été'],
])('the character set comes from %s', (_, bytes, type, text) => {
  expect(decodeText(bytes, type)).toBe(text);
});
