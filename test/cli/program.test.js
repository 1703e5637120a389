import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { payloadPage } from '../support/fake-jeuxvideo.js';
import { isPng, readCsv, readJsonLines, until } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';

async function following(posts, keys) {
  const forum = await startFakeDiscourse(posts);
  return { forum, ...install({ sources: { main: sourceAt(forum, keys) } }) };
}

test('scrape, ask and export give results on standard output', async () => {
  const { run, folder } = await following(hourlyPosts(10));
  expect(await run('scrape')).toMatchObject({ code: 0, stdout: expect.stringMatching(/^main: 10 new posts/) });
  expect(await run('ask', 'top-users period:all', '--csv')).toEqual({ code: 0, stdout: 'user,posts\r\nbob,4\r\nann,3\r\ncyd,3\r\n', stderr: '' });

  expect((await run('ask', 'forum-trend', 'all', '--out', 'saved')).stdout).toContain('General is the busiest forum, with 10 posts.');
  expect(readdirSync(join(folder, 'saved'))).toEqual(['forum-trend.csv', 'forum-trend.png']);
  expect(isPng(readFileSync(join(folder, 'saved/forum-trend.png')))).toBe(true);

  const [columns, ...posts] = readCsv((await run('export', 'posts')).stdout);
  expect(columns.join()).toBe('source,id,time,author,topic_id,topic,forum,text,url,lang,tags,fields,prob_pos,sentiment,edited_at,deleted_at');
  expect(posts.at(-1).slice(0, 8)).toEqual(['main', '10', '2024-03-01T00:00:00.000Z', 'bob', '1', 'Topic 1', 'General', 'Post 10']);
  const topics = readJsonLines((await run('export', 'topics', '--format', 'jsonl')).stdout);
  expect(Object.keys(topics[0]).join()).toBe('source,topic_id,topic,forum,author,time,posts,url,loop_id,subject_id,pinned,deleted_at');
  expect(topics.map((topic) => topic.posts)).toEqual([2, 2, 2, 2, 2]);
});

test('a crawl that is killed goes on from the page where it was', async () => {
  const { forum, launch, run } = await following(hourlyPosts(300));
  forum.intercept = ({ search }) => (search === '?before=151' ? new Promise(() => {}) : undefined);
  const first = launch(['scrape']);
  await until(() => forum.requests.includes('/posts.json?before=151'));
  expect((await run('scrape')).stderr).toContain('another Boucle process is collecting it');
  await first.kill('SIGKILL');

  forum.intercept = () => undefined;
  forum.requests.length = 0;
  expect((await run('scrape')).stdout).toMatch(/^main: 150 new posts/);
  expect(forum.requests).toEqual(['/robots.txt', '/posts.json', '/posts.json?before=151', '/posts.json?before=101', '/posts.json?before=51']);
});

test('a forum that was followed by its address keeps its posts under the name in a config, and counts once', async () => {
  const forum = await startFakeDiscourse(hourlyPosts(10));
  const { run, configure } = install();
  await run('scrape', forum.url);
  configure({ sources: { named: sourceAt(forum), twin: sourceAt(forum) } });
  expect((await run('scrape', 'named')).stdout).toMatch(/^named: 0 new posts/);
  // A source that is still in the config is not taken over.
  expect((await run('scrape', 'twin')).stdout).toMatch(/^twin: 10 new posts/);
  expect(readCsv((await run('ask', 'status', '--csv')).stdout).map((row) => row.slice(0, 2).join())).toEqual(['source,posts', 'named,10', 'twin,10']);
});

test("an address on another port of a source's host is another forum", async () => {
  const { run } = await following(hourlyPosts(10));
  expect((await run('scrape', (await startFakeDiscourse(hourlyPosts(3))).url)).stdout).toMatch(/^127.0.0.1: 3 new posts/);
});

test('a source that gives nothing readable fails, and its page can be had', async () => {
  const { forum, run, folder } = await following([], { type: 'discourse' });
  forum.intercept = ({ pathname }) => (pathname === '/posts.json' ? '<html>Log in</html>' : undefined);
  expect(await run('scrape')).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('may need a login') });
  const [page] = readJsonLines((await run('failed-pages', '--out', 'kept')).stdout);
  expect(readFileSync(join(folder, page.file), 'utf8')).toBe('<html>Log in</html>');
});

test.each([
  [['scrap'], 'Did you mean scrape?'],
  [['scrape', 'mian'], 'Did you mean "main"?'],
  [['ask', 'top-usres'], 'Did you mean "top-users"?'],
  [['export', 'users'], 'posts, topics'],
  [['start', '--config', 'missing.yaml'], 'Cannot read the config missing.yaml'],
])('wrong usage, %j, exits with 2 and the way out', async (args, message) => {
  const { run } = await following([]);
  expect(await run(...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

describe('parse', () => {
  const URL = 'https://www.jeuxvideo.com/forums/42-51-7-1-0-1-0-sujet.htm';
  async function parse(html) {
    const { run, folder } = install();
    writeFileSync(join(folder, 'page.html'), html);
    return { ...(await run('parse', 'page.html', '--url', URL)), files: readdirSync(folder) };
  }

  test('prints the posts of a saved page, and makes no warehouse', async () => {
    const html = '<blockquote>Cité</blockquote><p>Réponse</p>';
    const { stdout, files } = await parse(payloadPage({ topicTitleField: 'Sujet', listMessage: [{ id: 8, renderedText: html, publishedDate: '02 juin 2026 à 22:25:06', publishedAuthorName: 'khey' }] }));
    expect(readJsonLines(stdout)).toEqual([{ id: '8', time: '2026-06-02T20:25:06.000Z', author: 'khey', topic: 'Sujet', topic_id: '7', forum: 'Blabla 18-25 ans', text: 'Réponse', html, url: `${URL}#post_8` }]);
    expect(files).toEqual(['page.html']);
  });

  test.each([
    ['<html></html>', 'holds no posts'],
    ['<html><title>Just a moment...</title></html>', 'anti-bot challenge'],
  ])('fails on %s', async (html, message) => {
    expect(await parse(html)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('start with no config', () => {
  test('runs the demo: months of generated posts up to today, labelled, in a warehouse of their own', async () => {
    const { launch, run, folder } = install();
    await launch(['start']).consoleUrl();
    expect((await run('ask', 'top-topics 24h')).stdout).toMatch(/leads? with[^]*demo is generated data/);
    const [boards, ...months] = readCsv((await run('ask', 'forum-trend all by:month', '--csv')).stdout);
    expect(boards).toHaveLength(1 + 5);
    expect(months.length).toBeGreaterThanOrEqual(7);
    expect(existsSync(join(folder, 'data/boucle.db'))).toBe(false);
  });

  test('the demo does not open the real warehouse, and says that it is still there', async () => {
    const { launch, folder } = install();
    mkdirSync(join(folder, 'data'));
    writeFileSync(join(folder, 'data/boucle.db'), 'not a warehouse '.repeat(100));
    const bot = launch(['start']);
    await bot.logged(/new posts|error/);
    expect(bot.stderr).not.toContain('error');
    expect(bot.stderr).toContain('What was collected earlier stays in');
  });

  test('remembers the address that was last tried, with its error or its posts', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(10));
    const { run } = install();
    forum.intercept = () => '<html>Back soon</html>';
    await run('scrape', `${forum.url}/c/gone/12`);
    expect((await run('ask', 'status')).stdout).toContain('does not look like a forum');
    forum.intercept = () => undefined;
    expect((await run('scrape')).stdout).toMatch(/^127.0.0.1: 10 new posts/);
  });

  test('follows the forum at an address, and a second bot on its warehouse is refused', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(10));
    const { launch, run } = install();
    const bot = launch(['start', forum.url]);
    await bot.logged(/10 new posts/);
    expect(await run('start', forum.url)).toMatchObject({ code: 1, stderr: expect.stringContaining('already running') });
    expect((await bot.kill('SIGINT')).code).toBe(0);
    expect((await run('ask', 'top-users all 1', '--csv')).stdout).toBe('user,posts\r\nbob,4\r\n');
  });
});

test('SIGTERM stops a bot that is waiting for a page', async () => {
  const { forum, launch } = await following(hourlyPosts(10));
  forum.intercept = () => new Promise(() => {});
  const bot = launch(['start']);
  await until(() => forum.requests.length > 0);
  expect(await bot.kill()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('error') });
});

test.skipIf(process.platform === 'win32')('it stops with the shell that "npm start" runs it in', async () => {
  const { launch } = await following(hourlyPosts(10));
  const shell = launch(['start'], { npm_package_name: 'boucle', npm_lifecycle_event: 'start' }, ['sh', '-c', '"$@"; true', 'sh']);
  await shell.logged(/10 new posts/);
  expect((await shell.kill()).stderr).toContain('Stopping.');
});
