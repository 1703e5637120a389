import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseConfig } from '../../src/cli/config.ts';
import { fakeMastodon, status, TOKEN } from '../support/fake-mastodon.js';
import { readCsv, readJsonLines, until } from '../support/helpers.js';
import { install } from '../support/program.js';
import { jsonLines, serveTcp } from '../support/streaming.js';

const DAY = 86_400_000;
const exported = async ({ run }) => readJsonLines((await run('export', 'posts', '--format', 'jsonl')).stdout);

test('a scrape reads a stream for its time, scores what is old, and then expires its text', async () => {
  const lines = [8, 6].map((days) => ({ time: Date.now() - days * DAY, author: 'ann', text: 'I love this, it is wonderful' }));
  const server = await serveTcp((socket, count) => count || socket.write(`${jsonLines(lines)}oops\n`));
  const boucle = install({ sources: { live: { url: server.url } } });
  expect(await boucle.run('scrape', '--for', '1s')).toEqual({ code: 0, stdout: expect.stringMatching(/^live: 2 new posts/), stderr: expect.stringMatching(/text expires on arrival[^]*1 line could not be read/) });
  expect(await exported(boucle)).toMatchObject([{ text: null, sentiment: 'positive' }, { text: lines[1].text, sentiment: 'positive' }]);
  boucle.configure({ sources: { live: { url: server.url, lang: 'en' } } });
  expect((await exported(boucle)).map(({ sentiment }) => sentiment)).toEqual(['positive', 'positive']);
  expect(await boucle.run('scrape', '--for', '10')).toMatchObject({ code: 2, stderr: expect.stringMatching(/--for takes a time such as 10s/) });
});

test('the bot streams with its token, shows rate and lag, and stores its open batch for a rescrape and when it stops', async () => {
  const server = await fakeMastodon();
  const boucle = install({ console: { port: 0 }, sources: { toots: { type: 'mastodon', url: server.url, batch: '1h', keep: 'all', requests_per_second: 1000 } } });
  const bot = boucle.launch(['start'], { MASTODON_ACCESS_TOKEN: TOKEN });
  const url = await bot.consoleUrl();
  const ask = async (line) => (await fetch(new URL('run', url), { method: 'POST', headers: { 'content-type': 'application/json', origin: new URL(url).origin }, body: JSON.stringify({ line }) })).text();
  await until(() => server.listeners.size);
  server.post(status(1, 'One'));
  await until(async () => /Finished with 1 new post/.test(await ask('rescrape')));
  expect(await ask('status')).toMatch(/events a second[^]*days at the latest event[^]*The warehouse takes \d+ kB/);
  expect(await ask('digest all')).toMatch(/1 post/);
  expect([server.listeners.size, (await bot.kill()).code]).toEqual([1, 0]);
  expect(bot.stderr).not.toMatch(new RegExp(`${TOKEN}|error`));
  const [header, row] = readCsv((await boucle.run('ask', 'status', '--csv')).stdout);
  expect(Number(row[header.indexOf('lag_seconds')])).toBeGreaterThan(86_400);
});

test.each([
  ['{ type: jsonl, url: "tcp://host" }', 'expected tcp://HOST:PORT'],
  ['{ type: jsonl }', 'expected tcp://HOST:PORT, an https:// address or a folder, found nothing'],
  ['{ type: mastodon, url: mastodon.example }', 'starts with https://'],
  ['{ url: "tcp://host:1", map: { autor: User } }', 'Did you mean "author"?'],
  ['{ url: "https://a.example", keep: 6m }', 'a length such as 12h, 30d or 6mo'],
  ['{ type: discourse, url: "https://a.example", hashtags: [rye] }', 'needs "type: mastodon"'],
  ['{ type: wikimedia, wikis: [fr] }', 'a wiki such as frwiki'],
])('the source %s is refused', (keys, message) => {
  expect(() => parseConfig(`sources: { a: ${keys} }`, 'boucle.yaml')).toThrow(message);
});

test('a Wikimedia source needs no address', () => {
  expect(parseConfig('sources: { a: { type: wikimedia } }', 'boucle.yaml').sources[0].url).toBe('https://stream.wikimedia.org/v2/stream/recentchange');
});

test("the JSON lines example runs as it is, and answers its page's questions", async () => {
  const { folder, run } = install();
  for (const name of ['jsonl.yaml', 'readings']) cpSync(`examples/${name}`, join(folder, name), { recursive: true });
  expect(await run('scrape', '--config', 'jsonl.yaml')).toMatchObject({ code: 0, stdout: expect.stringMatching(/motion: 23 new posts[^]*heart: 12 new posts/) });
  const questions = readFileSync('docs/jsonl.md', 'utf8').match(/(?<=\| `)(errors|breakdown|windows)[^`]*/g);
  expect(questions).toHaveLength(5);
  for (const line of questions) expect(readCsv((await run('ask', line, '--csv', '--config', 'jsonl.yaml')).stdout).length, line).toBeGreaterThan(1);
});
