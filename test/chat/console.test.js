import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startFakeDiscourse } from '../support/fake-discourse.js';
import { cleanUps, readCsv, serve } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';

const TITLE = '<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>';
const BROWSER = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((file) => existsSync(file));

const cleanUp = cleanUps();
let forum, url;
beforeAll(async () => {
  const posts = ['ann', 'ann', 'bob'].map((by, index) => ({ id: index + 1, at: Date.now() - 60_000, by, topic: 1 }));
  forum = await startFakeDiscourse(posts, { topics: { 1: { title: TITLE } }, cleanUp });
  const bot = install({ console: { port: 0 }, sources: { main: sourceAt(forum) } }, cleanUp).launch(['start']);
  url = await bot.consoleUrl();
  await bot.logged(/3 new posts/);
});
afterAll(() => cleanUp.run());

function post(headers, body = '{"line":"status"}') {
  return new Promise((resolve, reject) => {
    request(`${url}/run`, { method: 'POST', headers: { 'content-type': 'application/json', ...headers } }, (response) => resolve(response.resume().statusCode)).on('error', reject).end(body);
  });
}

test('takes commands only as JSON, from its own origin, under its own name', async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await post({ origin: url })).toBe(200);
  expect(await post({ origin: 'https://example.org' })).toBe(403);
  expect(await post({ origin: 'null' })).toBe(403);
  expect(await post({ 'content-type': 'text/plain' })).toBe(403);
  expect(await post({ host: 'rebound.example.org', origin: 'http://rebound.example.org' })).toBe(403);
  expect(await post({}, '{"line": 5}')).toBe(400);
});

test('/examples lists lines that are safe to run', async () => {
  const lines = await (await fetch(`${url}/examples`)).json();
  expect(lines).toEqual(expect.arrayContaining(['top-users 7d', 'digest', 'rescrape']));
  expect(lines.filter((line) => /^(forget|follow|unfollow|subscribe|unsubscribe|alert) /.test(line))).toEqual([]);
});

test('a port that is taken is named, with the way out', async () => {
  const { code, stderr } = await install({ console: { port: Number(new URL(url).port) } }).run('start');
  expect(code).toBe(1);
  expect(stderr).toContain('The console cannot listen on port');
});

describe.skipIf(!BROWSER && !process.env.BOUCLE_REQUIRE_BROWSER)('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    const args = ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
    browser = await chromium.launch({ executablePath: BROWSER, args });
    cleanUp(() => browser.close());
  });

  async function open(address = url) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message)).on('console', (entry) => entry.type() === 'error' && errors.push(entry.text()));
    await page.goto(address);
    return { page, errors, latest: page.locator('main > section').first() };
  }

  test('opens on the overview, and shows a report with its chart and a hostile title as text', async () => {
    const { page, latest, errors } = await open();
    expect(await latest.getByRole('heading', { level: 2 }).textContent()).toMatch(/^Overview/);
    await page.getByRole('button', { name: 'top-topics', exact: true }).click();
    expect(await latest.getByRole('link', { name: 'onerror' }).textContent()).toBe(TITLE);
    expect(await latest.getByRole('img').evaluate((image) => image.decode().then(() => image.naturalWidth))).toBeGreaterThan(1000);
    expect(await page.evaluate('window.hacked')).toBeUndefined();
    expect(errors).toEqual([]);
  });

  test('runs an example at a click, and its CSV downloads', async () => {
    const { page, latest } = await open();
    await page.getByRole('button', { name: 'top-users 7d' }).click();
    const [download] = await Promise.all([page.waitForEvent('download'), latest.getByRole('link', { name: 'top-users.csv' }).click()]);
    expect(readCsv(readFileSync(await download.path()))).toEqual([['user', 'posts'], ['ann', '2'], ['bob', '1']]);
  });

  test("a reply's button runs the report again, and one click runs no example that changes something", async () => {
    const { page, latest } = await open();
    await latest.getByRole('button', { name: '7 days' }).click();
    await page.locator('main > section').nth(1).waitFor();
    expect(await latest.locator('.asked').textContent()).toBe('/boucle overview period:7d');
    await latest.getByRole('img').first().waitFor();
    await page.getByRole('button', { name: 'forget some_member' }).click();
    expect([await page.getByRole('textbox').inputValue(), await page.locator('main > section').count()]).toEqual(['forget some_member', 2]);
  });

  test('runs what is typed, and shows both messages of a rescrape', async () => {
    const { page, latest } = await open();
    await latest.getByRole('img').waitFor();
    await page.getByRole('textbox').fill('/rescrape');
    await page.keyboard.press('Enter');
    await latest.getByText('Finished with 0 new posts.').waitFor();
    expect(await latest.locator('article').first().textContent()).toContain('Started collecting main.');
  });

  test('another page can neither send it a command nor frame it', async () => {
    const other = await serve(() => `<iframe src="${url}"></iframe>`);
    forum.requests.length = 0;
    const { page } = await open(other.url);
    const attempts = await page.evaluate(
      (target) =>
        Promise.all(
          [{ mode: 'no-cors' }, { headers: { 'content-type': 'application/json' } }].map((init) =>
            fetch(target, { method: 'POST', body: '{"line":"rescrape"}', ...init }).then((response) => response.text()).catch(() => ''),
          ),
        ),
      `${url}/run`,
    );
    expect(attempts).toEqual(['', '']);
    expect(await page.frameLocator('iframe').locator('#line').count()).toBe(0);
    expect(forum.requests).toEqual([]);
  });
});
