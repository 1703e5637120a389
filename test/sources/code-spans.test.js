import { expect, test } from 'vitest';
import { proseOfPost } from '../../src/analysis/prose.ts';
import { codeSpans } from '../../src/sources/code-spans.ts';
import { ownWords } from '../../src/sources/discourse/text.ts';

function marked(html) {
  const text = ownWords(html);
  return codeSpans(html, text).reduceRight((shown, [start, end]) => `${shown.slice(0, start)}«${shown.slice(start, end)}»${shown.slice(end)}`, text);
}

test.each([
  ['a block', '<p>Run:</p><pre><code>kill  all\n  die &amp; fail\n</code></pre><p>Done</p>', 'Run:\n«kill  all\n  die & fail»\nDone'],
  ['a word that the author also wrote plainly', '<p>A bad day. The <code>bad</code> flag is bad</p>', 'A bad day. The «bad» flag is bad'],
  ['a block whose word is in an earlier sentence', '<p>I get a failure</p><pre>failure</pre>', 'I get a failure\n«failure»'],
  ['nothing for code in a quote', '<blockquote><p>Use <code>awful</code></p><pre>is</pre></blockquote><p>That is awful</p>', 'That is awful'],
  ['code beside emoji', '<p>😀 <img class="emoji" alt=":smile:"> <code>a</code>, <code>b </code>c</p>', '😀 :smile: «a», «b» c'],
  ['nothing for empty code', '<p>Hi<code> </code></p>', 'Hi'],
])('marks %s', (_, html, expected) => {
  expect(marked(html)).toBe(expected);
});

test("a stored post's prose lacks what was marked", () => {
  expect(proseOfPost({ text: 'Set evil to\nhate and death\nthen run', code: '[[4,8],[12,26]]' })).toBe('Set to\nthen run');
});
