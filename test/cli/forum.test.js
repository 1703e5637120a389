import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { brief, SKINS, startFakeBoard } from '../support/fake-board.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { readJsonLines, serve } from '../support/helpers.js';
import { page, POSTS } from '../support/pages.js';
import { install, sourceAt } from '../support/program.js';

const exported = async (boucle, what = 'posts') => readJsonLines((await boucle.run('export', what, '--format', 'jsonl')).stdout);

describe('check', () => {
  test('names the engine, shows posts, and prints a config that works, storing nothing', async () => {
    const board = await startFakeBoard('phpbb', { footer: 'All times are UTC', intercept: ({ pathname }) => (pathname === '/robots.txt' ? 'User-agent: *\nDisallow: /board/memberlist.php' : undefined) });
    board.write(1, 4);
    const boucle = install();
    const { code, stdout } = await boucle.run('check', `${board.url}?sid=${'a'.repeat(32)}`);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Detected: phpBB.*\nTime zone: UTC, as the page says.\nrobots.txt: allows/);
    expect(stdout).toContain(`2024-01-20T08:07:00.000Z · Léa · Ovens · Question 1 about crust\n    ${board.written()[0].text}`);
    expect(stdout).not.toContain('sid=');
    expect(existsSync(join(boucle.folder, 'data'))).toBe(false);
    boucle.configure(`${stdout.slice(stdout.indexOf('# Add'))}    requests_per_second: 1000\n`);
    await boucle.run('scrape');
    expect(brief(await exported(boucle))).toEqual(board.written());
  });

  test('says what robots.txt closes, and does not fetch it', async () => {
    const board = await startFakeBoard('phpbb', { intercept: ({ pathname }) => (pathname === '/robots.txt' ? 'User-agent: *\nDisallow: /board/viewtopic.php' : undefined) });
    board.write(1, 1);
    const { code, stdout, stderr } = await install({ sources: { b: sourceAt(board) } }).run('check', 'b');
    expect([code, stdout, stderr]).toEqual([1, expect.stringMatching(/does not allow 1 of .*\n.*viewtopic/), expect.stringContaining('No post was found')]);
    expect(board.requests.join()).not.toContain('viewtopic');
  });

  test('tells of a doubt about day and month, with the key that settles it', async () => {
    const board = await startFakeBoard('vbulletin', { date: () => '03-04-2021, 02:10 PM' });
    board.write(1, 2);
    const { stdout } = await install().run('check', board.origin + board.pathOf(1));
    expect(stdout).toMatch(/nothing on this page tells[^]*date_order: mdy\n$/);
  });

  test('knows a Discourse, and a site that is no forum', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(2));
    const shop = await serve(({ pathname }) => (pathname === '/' ? page('<p>We sell bread.</p>') : undefined));
    const boucle = install();
    expect((await boucle.run('check', forum.url)).stdout).toMatch(/Detected: Discourse[^]*Posts: 2 [^]*type: discourse/);
    expect(await boucle.run('check', shop.url)).toMatchObject({ code: 1, stderr: expect.stringContaining('does not look like a forum') });
  });
});

describe('reparse', () => {
  async function collected(skin, keys) {
    const board = await startFakeBoard(skin);
    board.write(1, 7);
    board.write(2, 2);
    const boucle = install({ sources: { b: sourceAt(board, keys) } });
    await boucle.run('scrape');
    const reparse = (changed) => (boucle.configure({ sources: { b: sourceAt(board, changed) } }), (board.requests.length = 0), boucle.run('reparse', 'b'));
    return { board, boucle, reparse };
  }

  test.each([
    ['phpbb', { post: 'div.post:not(#p5002)', body: '.postbody' }],
    ['homemade', { post: '.box:not(:nth-child(2))', author: '.said', body: '.said' }],
  ])('adds and corrects posts of a %s board with no request, and calls nothing an edit', async (skin, profile) => {
    const { board, boucle, reparse } = await collected(skin, { profile, timezone: 'Asia/Tokyo' });
    expect(brief(await exported(boucle))).not.toEqual(board.written());
    expect((await reparse()).stdout).toMatch(/^b: [13] new posts?, [68] corrected, from 3 pages/);
    expect(board.requests).toEqual([]);
    expect(brief(await exported(boucle))).toEqual(board.written());
    expect(await exported(boucle, 'changes')).toEqual([]);
    expect((await reparse()).stdout).toMatch(/0 new posts, 0 corrected/);
  });

  test('drops no post that the new profile misses, and brings back no earlier version', async () => {
    const { board, boucle, reparse } = await collected('phpbb');
    const [removed] = board.topics.get(2).posts.splice(0, 1);
    Object.assign(board.write(2, 1), { title: 'Renamed' }).posts[0].text = 'Edited.';
    await boucle.run('scrape');
    const before = await exported(boucle);
    expect(before.map(({ text }) => text)).toEqual(expect.arrayContaining([removed.text, 'Edited.']));
    expect((await reparse({ profile: { post: 'div.post:not(#p5002)' } })).code).toBe(0);
    expect(await exported(boucle)).toEqual(before);
  });

  test.each([
    ['phpbb', { engine: 'none' }],
    ['phpbb', { profile: { post_id: '(\\d)' } }],
    ['homemade', { profile: { topic_url: '/chat/question-(\\w)' } }],
    ['homemade', { profile: { post: '.box', body: '.who b' }, timezone: 'Asia/Tokyo' }],
  ])('on a %s board, trying %j and going back doubles no post', async (skin, keys) => {
    const { board, boucle, reparse } = await collected(skin);
    const before = await exported(boucle);
    expect((await reparse(keys)).stdout).toMatch(/^b: 0 new posts/);
    await reparse();
    expect(brief(await exported(boucle))).toEqual(board.written());
    expect((await exported(boucle)).map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  });

  test('a dry run counts and changes nothing', async () => {
    const { board, boucle } = await collected('phpbb');
    boucle.configure({ sources: { b: sourceAt(board, { timezone: 'Asia/Tokyo' }) } });
    expect((await boucle.run('reparse', 'b', '--dry-run')).stdout).toContain('9 corrected');
    expect(brief(await exported(boucle))).toEqual(board.written());
  });

  test('leaves a Discourse as it is, deleted posts included', async () => {
    const forum = await startFakeDiscourse(hourlyPosts(3));
    const boucle = install({ sources: { b: sourceAt(forum, { recheck: { every: '1ms' } }) } });
    await boucle.run('scrape');
    forum.posts.splice(1, 1);
    await boucle.run('scrape');
    const before = await exported(boucle);
    expect(before).toHaveLength(2);
    expect((await boucle.run('reparse', 'b')).stdout).toMatch(/0 new posts, 0 corrected/);
    expect(await exported(boucle)).toEqual(before);
    expect(await boucle.run('reparse', 'c')).toMatchObject({ code: 2, stderr: expect.stringContaining('Unknown source "c"') });
  });
});

describe('parse', () => {
  function saved(date, config) {
    const boucle = install(config);
    const file = join(boucle.folder, 'page.html');
    writeFileSync(file, page(POSTS.slice(0, 2).map((post) => SKINS.phpbb.post(post, date)).join('')).replace('<body', '<body id="phpbb"'));
    utimesSync(file, new Date('2023-06-10T12:00Z'), new Date('2023-06-10T12:00Z'));
    return async (...options) => {
      const { stdout, stderr } = await boucle.run('parse', file, '--url', 'https://bread.example/viewtopic.php?t=7', ...options);
      return { ...readJsonLines(stdout)[0], stderr };
    };
  }

  test("counts yesterday from the file's date, with or without profiles", async () => {
    const parse = saved('Yesterday, 21:15');
    const post = { time: '2023-06-09T21:15:00.000Z', author: 'Marguerite', topic_id: '7', text: POSTS[0].text, html: POSTS[0].text, stderr: '' };
    expect(await parse()).toMatchObject({ ...post, id: '48101' });
    expect(await parse('--engine', 'none')).toMatchObject({ ...post, id: '7#48101' });
  });

  test('warns where it has to guess day and month, and follows the option or the config', async () => {
    expect(await saved('03/04/22 10:00')()).toMatchObject({ time: '2022-04-03T10:00:00.000Z', stderr: expect.stringMatching(/^warning: .*read as dmy.*date_order/) });
    expect(await saved('03/04/22 10:00')('--date-order', 'mdy')).toMatchObject({ time: '2022-03-04T10:00:00.000Z', stderr: '' });
    const config = { sources: { b: { url: 'https://bread.example/', date_order: 'mdy', timezone: 'Europe/Paris' } } };
    expect(await saved('03/04/22 10:00', config)()).toMatchObject({ time: '2022-03-04T09:00:00.000Z', stderr: '' });
  });
});
