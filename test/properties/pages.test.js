import { expect, test } from 'vitest';
import { htmlToText } from '../../src/sources/html-text.ts';
import { siteFor } from '../../src/sources/index.ts';
import { SKINS, spelled, START } from '../support/fake-board.js';
import { AWKWARD, cases, unlessStuck } from '../support/generate.js';
import { NOW, page } from '../support/pages.js';

const WORDS = ['rye', 'crust', 'café', 'x<y', 'a&b', '"so"', "l'eau", '中文', '🎉', '&amp;', '</div>', '<script>', '50%'];
const MARKUP = [
  ...AWKWARD, '<', '</div>', '<div>', '<table>', '</td>', '<svg>', '<template>', '<select>', '<frameset>', '<!--', '<pre><code>', '<blockquote>', '&#0;', '&#xd800;', '<h2>',
  '<a href="http://[">x</a>', '<a href="/%">2</a>', '<a href="?page=1e99">9</a>', '<base href="//">', '<time datetime="+275761-01-01">', '<a href="javascript:">Next</a>',
  '<script type="application/ld+json">{"@type":"DiscussionForumPosting","author":null,"comment":[null,1],"text":{},"datePublished":[]}</script>',
];
const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function anyTopic({ pick, some, int }) {
  const skin = SKINS[pick(Object.keys(SKINS).filter((name) => name !== 'homemade'))];
  const posts = some(1, 6, (index) => ({ id: 5000 + index, time: START + (index * 600 + int(0, 599)) * 60_000, author: pick(['Léa', 'bob_b', 'Chris']), text: `Try ${some(1, 12, () => pick(WORDS)).join(' ')}` }));
  const main = posts.map((post) => skin.post({ ...post, text: escaped(post.text) }, spelled(post.time))).join('');
  const html = page(`<div>${main}</div>`, { head: skin.head, attributes: skin.html }).replace('<body', `<body ${skin.body ?? ''}`);
  return { posts, html, url: `https://bread.example${skin.topic({ id: 7, title: 'Starter', forum: { id: 1 } }, 1, 10)}` };
}

const read = (type, url, text, options) => siteFor(type, { url, defaultZone: 'UTC', ...options }).parse({ url, text, fetchedAt: NOW });
const brief = ({ time, author, text }) => ({ time, author, text });

test('any posts that an engine prints are read back', () => {
  for (const dice of cases(50)) {
    const { posts, html, url } = anyTopic(dice);
    expect(read('forum', url, html).posts.map(brief), html).toEqual(posts.map(brief));
  }
});

test('the words of any tree of elements are its text, in order', () => {
  for (const { some, pick, chance } of cases(500)) {
    const words = [];
    const tree = (depth) => some(1, 3, () => {
      const tag = pick(['div', 'b', 'span', 'pre', 'ul', 'blockquote']);
      if (depth < 4 && chance(0.5)) return `<${tag} title="a>b">${tree(depth + 1)}</${tag}>${pick(['', '<br>', '<!-- no -->', '<script>no("<p>")</script>'])}`;
      words.push(pick(WORDS));
      return ` ${escaped(words.at(-1))} `;
    }).join('');
    const html = tree(0);
    expect(htmlToText(html, () => undefined).trim().split(/\s+/), html).toEqual(words);
  }
});

test.each([
  ['forum', {}, 150],
  ['pages', { pages: { urls: ['https://bread.example/'], follow: 'a', item: 'h1, h2', tags: 'strong' } }, 150],
])('a mangled page gives the %s reader sound posts or a plain error', (type, options, count) => {
  let found = 0;
  for (const dice of cases(count)) {
    const { html, url } = anyTopic(dice);
    const text = dice.mutate(dice.mutate(html, MARKUP, 60), MARKUP, 300);
    let posts = [];
    try {
      ({ posts = [] } = unlessStuck(() => read(type, url, text, options)));
    } catch (error) {
      // A TypeError or a RangeError is a slip of the parser, not a verdict on the page.
      expect(error.constructor, `${error.stack}\n${text}`).toBe(Error);
    }
    expect(new Set(posts.map(({ id }) => id)).size, text).toBe(posts.length);
    for (const post of posts) expect([typeof post.id, typeof post.text, Number.isSafeInteger(post.time ?? 0)], text).toEqual(['string', 'string', true]);
    found += posts.length;
  }
  expect(found).toBeGreaterThan(count / 2);
});
