import { load } from 'cheerio/slim';
import { expect, test } from 'vitest';
import { pickerOf } from '../../src/sources/pages/picker.ts';

const $ = load(`<div id="list" class="body wide"><p class="title a">1<a href="/spells/x" title="a b">2</a></p><ul><li><a class="title">3</a><li><b>4</b> <a href="/y, p">5</a></ul></div>
  <P class="subtitle">6</P><script>7</script><my-tag class="a:b">8</my-tag>`);

test.each([
  'p', 'P', '.title', 'p.title.a', '.a.title', '#list li a', '.body > p', 'b + a', 'p, .title', 'a[href*="/spells/"]', 'a[title="a b"]', '[href="/y, p"]', 'div a[href] ',
  'li:first', 'li:nth-child(2) a', 'div:has(> ul)', 'my-tag', '.a\\:b', 'script', '*', 'div#list.wide', 'ul *',
])('%s picks what cheerio finds', (selector) => {
  const described = (elements) => elements.map((element) => $.html(element));
  expect($.root().find(selector).length).toBeGreaterThan(0);
  expect(described(pickerOf($)(selector))).toEqual(described($.root().find(selector).toArray()));
});
