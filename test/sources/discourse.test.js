import { expect, test } from 'vitest';
import { readCategories } from '../../src/sources/discourse/api.ts';
import { discourseRoot } from '../../src/sources/discourse/site.ts';
import { ownWords } from '../../src/sources/discourse/text.ts';

test.each([
  ['a quote', '<aside class="quote"><div class="title">ann:</div><blockquote><p>Hers</p></blockquote></aside><p>Mine</p>', 'Mine'],
  ['a quote that was never rendered', '<p>[quote=“ann”]Hers [quote]His[/quote][/quote]Mine</p>', 'Mine'],
  ['a preview of a link', '<p>See</p><aside class="onebox" data-onebox-src="https://example.org/"><h3>Their title</h3></aside>', 'See\nhttps://example.org/'],
  ['an emoji', '<p>Yes <img class="emoji" alt=":tada:" src="t.png"></p>', 'Yes :tada:'],
  ['code', '<pre><code>if (a &lt; b)\n  go();</code></pre>', 'if (a < b)\n  go();'],
  ['a script and a control character', '<p>a\u0007b</p><script>run()</script>', 'ab'],
])("a post with %s gives its author's own words", (_, cooked, text) => {
  expect(ownWords(cooked)).toBe(text);
});

test.each([
  ['https://example.org', 'https://example.org/'],
  ['https://example.org/t/a-topic/12/3?u=ann', 'https://example.org/'],
  ['https://example.org/forum/latest', 'https://example.org/forum/'],
  ['https://example.org/community', 'https://example.org/community/'],
])('the root of %s is %s', (url, root) => {
  expect(discourseRoot(url)).toBe(root);
});

test('subcategories that share a name are told apart by their parent', () => {
  const categories = [{ id: 1, name: 'Linux' }, { id: 2, name: 'Mac' }, { id: 3, name: 'Help', parent_category_id: 1 }, { id: 4, name: 'Help', parent_category_id: 2 }];
  expect(readCategories({ categories }).forums.map((forum) => forum.name)).toEqual(['Linux', 'Mac', 'Linux / Help', 'Mac / Help']);
});
