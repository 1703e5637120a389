import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { load } from 'cheerio/slim';
import { expect, onTestFinished, test } from 'vitest';
import { decodeText } from '../../src/collect/decode.ts';
import { readTopicPage } from '../../src/sources/forum/page/topic.ts';
import { viewOf } from '../../src/sources/forum/page/view.ts';
import { readJsonLines, serve } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { collecting } from '../support/warehouse.js';
import { enginePages, goldPages, matches, parseWith } from './forum-pages.js';
import { sharedFile } from './shared.js';

const { readLines, startSite } = await import(sharedFile('tools/mirrors.mjs'));
const BOARD = 'forum-pages/phpbb-board.jsonl.gz';

test.each([
  ['with profiles', [], 0.95],
  ['without profiles', ['--engine', 'none'], 0.85],
])('the annotated pages, %s', async (label, options, target) => {
  const boucle = install();
  const totals = { annotated: 0, found: 0, matched: 0 };
  for (const page of goldPages()) {
    const posts = await parseWith(boucle, page, ...options);
    totals.annotated += page.posts.length;
    totals.found += posts.length;
    totals.matched += matches(page.posts.map(({ text }) => text), posts);
  }
  console.log(label, totals);
  expect(totals.matched / totals.annotated).toBeGreaterThanOrEqual(target);
  expect(totals.matched / totals.found).toBeGreaterThanOrEqual(target);
}, 240_000);

test.each(enginePages())('$name is known for $engine, and read whole', ({ engine, file, url }) => {
  const text = decodeText(gunzipSync(readFileSync(file)));
  const view = viewOf({ url, text, fetchedAt: Date.now() }, { url, defaultZone: 'UTC' });
  const { posts, problem, title, method } = readTopicPage(view);
  expect(view.engine).toBe(engine === 'lemmy' ? undefined : engine);
  expect(method).toBe({ lemmy: 'repeated structure', flarum: 'embedded data' }[engine] ?? 'profile');
  expect([problem, posts.length > 0, posts.filter(({ author }) => author === 'Guest')]).toEqual([undefined, true, []]);
  expect(load(text)('title').first().text().replace(/\W/g, '')).toContain(title.replace(/\W/g, ''));
});

/** The board's posts, from data that its theme leaves for a script and that no profile names. */
function postsOfBoard() {
  const posts = new Map();
  for (const { body } of readLines(BOARD)) {
    for (const [, id, time, author] of body.matchAll(/<div id="p(\d+)"[^]*?data-posttime="(\d+)" data-poster-id="\d+" data-poster-name="([^"]*)"/g)) posts.set(id, { id, author, minute: Math.floor(time / 60) });
  }
  return [...posts.values()];
}
const brief = ({ id, author, time }) => ({ id, author, minute: Math.floor(Date.parse(time) / 60_000) });
const byId = (a, b) => a.id - b.id;

test('a whole phpBB board is collected from its address', async () => {
  const site = await startSite(BOARD);
  onTestFinished(site.close);
  const boucle = install({ timezone: 'Asia/Tokyo', sources: { board: sourceAt(site) } });
  const first = await boucle.run('scrape');
  const exported = async (what) => readJsonLines((await boucle.run('export', what, '--format', 'jsonl')).stdout);
  expect(first).toMatchObject({ code: 0, stdout: expect.stringContaining('216 new posts') });
  expect(await exported('topics')).toHaveLength(64);
  expect((await exported('posts')).map(brief).sort(byId)).toEqual(postsOfBoard().sort(byId));
  site.requests.length = 0;
  const second = await boucle.run('scrape');
  console.log(first.stdout, second.stdout);
  expect(site.requests.join()).not.toContain('viewtopic');
  expect((await boucle.run('reparse', 'board')).stdout).toContain('0 new posts, 0 corrected');
});

test('the same board is collected with its engine and its addresses disguised', async () => {
  const [digits, letters] = ['0123456789', 'kqzxwvjbgh'];
  const swap = (text, from, to) => text.replace(/./g, (character) => to[from.indexOf(character)]);
  const pages = new Map(readLines(BOARD).map(({ path, body }) => [path, body]));
  const disguise = (html) =>
    html
      .replace(/href="[./]*view(topic|forum)\.php\?([^"#]*)[^"]*"/g, (_, kind, query) => {
        const { t, f, p, start } = Object.fromEntries(new URLSearchParams(query.replaceAll('&amp;', '&')));
        const id = kind === 'topic' ? t : f;
        return id && !p ? `href="/${kind === 'topic' ? 'chat' : 'room'}/${swap(id, digits, letters)}/${start ? `${start / 10 + 1}/` : ''}"` : '';
      })
      .replace(/href="(?!\/(chat|room)\/)[^"]*"/g, '')
      .replace(/ data-[\w-]+="[^"]*"| id="phpbb"/g, '');
  const site = await serve(({ pathname }) => {
    const [, kind, id, page] = /^\/(chat|room)\/([a-z]+)\/(\d*)/.exec(pathname) ?? [];
    const body = pages.get(kind ? `/view${kind === 'chat' ? 'topic.php?t' : 'forum.php?f'}=${swap(id, letters, digits)}${page ? `&start=${(page - 1) * 10}` : ''}` : pathname);
    return body && disguise(body);
  });
  const { collect, posts, topics } = collecting(site);
  expect(await collect()).toMatchObject({ outcome: 'ok' });
  const key = ({ author, minute }) => `${author} ${minute}`;
  const real = new Set(postsOfBoard().map(key));
  const right = posts().filter((post) => real.has(key(brief(post))));
  console.log('disguised', { topics: topics().length, posts: posts().length, right: right.length });
  expect(right.length).toBeGreaterThanOrEqual(216 * 0.95);
  expect(right.length).toBe(posts().length);
});
