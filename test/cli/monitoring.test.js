import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Monitor } from '../../src/cli/monitoring/monitor.ts';
import { exposition } from '../../src/cli/monitoring/prometheus.ts';
import { redact } from '../../src/model/redact.ts';
import { readJsonLines, serve, tempFolder, until } from '../support/helpers.js';
import { consoleOf, following, valueIn, warehouseOf } from '../support/operating.js';
import { install } from '../support/program.js';

test('/healthz and /metrics tell of a running bot', async () => {
  const { program } = await following();
  const bot = program.launch(['start']);
  const page = await consoleOf(bot);
  await bot.logged(/100 new posts/);
  await page.ask('nonsense');
  expect(await page.health()).toEqual({ code: 200, status: 'ok', problems: [] });
  const lines = await until(async () => (await page.metrics()).match(/^[^]*boucle_source_failing[^]*$/)?.[0].trimEnd().split('\n'));
  expect(lines).toEqual(expect.arrayContaining(['boucle_source_posts_added_total{source="bakers"} 100', 'boucle_commands_total{outcome="usage"} 1', 'boucle_source_failing{source="bakers"} 0']));
  expect(lines.filter((line) => !/^(# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"]*"\})? [\d.e+-]+)$/.test(line))).toEqual([]);
});

test('they answer while the workers do not, and ask the warehouse once for many scrapes', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const vitals = vi.fn(() => new Promise(() => undefined));
  const monitor = new Monitor({ warehouse: join(tempFolder(), 'boucle.db'), flag: {}, threads: [{ name: 'collecting', isUp: true, crashes: 2 }], connections: () => ({ slack: false }), vitals });
  const scrapes = Promise.all([monitor.metrics(), monitor.metrics()]);
  await vi.advanceTimersByTimeAsync(200);
  for (const text of await scrapes) expect(text).toContain('boucle_thread_crashes_total{thread="collecting"} 2\n');
  expect(vitals).toHaveBeenCalledOnce();
  expect(monitor.health()).toEqual({ status: 'degraded', problems: [expect.stringContaining('slack')] });
});

test("a source's name cannot break the format", () => {
  expect(exposition([{ name: 'x', help: 'X.', samples: [[{ source: 'a"b\\c\nd' }, 1]] }])).toContain('boucle_x{source="a\\"b\\\\c\\nd"} 1\n');
});

test.each([
  ['refused xoxb-1234-5678-abcdEFGH', 'refused [redacted]'],
  [`token ${'M'.repeat(26)}.${'G'.repeat(6)}.${'x'.repeat(38)}!`, 'token [redacted]!'],
  ["{ Authorization: 'Bot abcdefgh12' }", "{ Authorization: 'Bot [redacted]' }"],
  ['at https://ann:p@ss@example.org/a@b', 'at https://ann:[redacted]@example.org/a@b'],
  ['https://example.org/s?page=2&access_token=abc&x=1: 404', 'https://example.org/s?page=2&access_token=[redacted]&x=1: 404'],
  [`PATCH /webhooks/100000000000000001/${'a'.repeat(40)}/messages`, 'PATCH /webhooks/100000000000000001/[redacted]/messages'],
])('%s is redacted', (text, expected) => {
  expect(redact(text)).toBe(expected);
});

test('advice and ordinary addresses are left as they are', () => {
  const text = 'Copy the xoxb- token (xapp-…) from https://example.org:8080/@ann?page=2 or ann@example.org';
  expect(redact(text)).toBe(text);
});

test.each(['plain', 'json'])('a token that a server echoes or a library prints is in no %s log, stored error or reply', async (log) => {
  const token = 'an-ordinary-looking-value';
  const server = await serve(({ pathname }, { headers }, response) => {
    if (pathname.includes('timelines') || pathname.includes('streaming')) response.writeHead(401).end(JSON.stringify({ error: `no such key as ${headers.authorization.slice(7)}` }));
  });
  const program = install({ log, console: { port: 0 }, sources: { toots: { type: 'mastodon', url: server.url, token_env: 'MY_KEY', requests_per_second: 1000 } } });
  writeFileSync(join(program.folder, '.env'), `MY_KEY=${token}\n`);
  writeFileSync(join(program.folder, 'library.cjs'), `process.on('SIGHUP', () => { console.log('printed %o', { key: '${token}' }); throw new Error('thrown ${token}'); });`);
  const bot = program.launch(['start'], { NODE_OPTIONS: '--require ./library.cjs' });
  const page = await consoleOf(bot);
  await bot.logged(/connects again/);
  const reply = JSON.stringify(await page.ask('status'));
  const { code, stdout, stderr } = await bot.kill('SIGHUP');

  expect(stderr).toMatch(/no such key as \[redacted\][^]*printed .*\[redacted\].*\n.*thrown \[redacted\]/);
  expect([stdout, stderr, reply, valueIn(warehouseOf(program), 'SELECT cursor FROM sources')].join()).not.toContain(token);
  expect(code).toBe(1);
  if (log === 'plain') expect(stderr).toMatch(/^\d{4}-\S+:\d\dZ warning: toots: /m);
  else expect(readJsonLines(stderr)).toContainEqual({ time: expect.stringMatching(/Z$/), level: 'warn', thread: 'collecting', message: expect.stringContaining('toots: ') });
});
