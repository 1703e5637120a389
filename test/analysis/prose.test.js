import { expect, test } from 'vitest';
import { prose } from '../../src/analysis/prose.ts';

test.each([
  ['a fence', 'Look:\n```js\nawful crash\n```\nAny idea?', 'Look:\nAny idea?'],
  ['a fence that is never closed', 'Look:\n```\nawful crash', 'Look:'],
  ['backticks', 'Call `kill all` or ```fail hard``` first', 'Call or first'],
  ['BBCode', 'Try [CODE=cpp]hate it[/code] [b]now[/b]', 'Try now'],
  ['nested quotes', '[quote="Ann"]bad [quote]worse[/quote] bad[/quote]I agree', 'I agree'],
  ['only the tag of a quote that is never closed', '[quote]I agree', 'I agree'],
  ['quoted lines', '> I hate it\n>> me too\nWhy?', 'Why?'],
  ['HTML code', 'Mine:<pre class="x">awful crash\nfatal</pre>See <code>kill</code> there', 'Mine: See there'],
  ['an HTML quote, and the tags of the rest', '<blockquote><p>I hate it</p></blockquote><p>I <b>love</b> it &amp; don&#39;t mind</p>', "I love it & don't mind"],
  ['escaped quotes', '&gt; I hate it\nWhy?', 'Why?'],
  ['an indented block', 'The output\n\n    terrible failure in the worst place\n\n\tdead\nAny idea?', 'The output\nAny idea?'],
  ['only the indentation of a list', '1. Mix\n\n    Then wait a while', '1. Mix\nThen wait a while'],
  ['mentions', '@evil-twin.hate and @zoé@example.social see above', 'and see above'],
  ['links', 'See https://a.example/awful and [the guide](https://a.example/b) or www.example.org', 'See and the guide or'],
  ['paths and calls in a sentence', 'Open /usr/lib/bad or Bad.cpp and call node->Kill() there', 'Open or and call there'],
  ['C++', 'It is here:\n#include <a.h>\nvoid Fail()\n{\n    int dead\n    kill(all);\n}\nWhat do you think?', 'It is here:\nWhat do you think?'],
  ['Lua', 'Mine:\nfunction Die()\n\tlocal bad = true\nend\nThanks', 'Mine:\nThanks'],
  ['a log', 'I get:\n[Mon Jan 5 10:00:01 2015] ERROR: Failed to load the file that was asked for\nWhy?', 'I get:\nWhy?'],
  ['a stack trace', 'Traceback (most recent call last):\n  File "a.py", line 3, in main\n    fail\nValueError: bad value\nHelp?', 'Help?'],
])('leaves out %s', (_, text, expected) => {
  expect(prose(text)).toBe(expected);
});

test.each([
  '>_< so tired',
  'I love it <3 ;)',
  'I don`t know, it isn`t mine',
  'Merci (vraiment) pour tout ; à demain :)',
  'Error messages are hard to read and/or missing',
  'Three things:\n* speed\n* size',
  'if you want to come, tell me (soon)',
  '这个论坛很好',
  'Is a Vector<int> fine when a < b & b > c?',
])('keeps %s', (text) => {
  expect(prose(text)).toBe(text);
});

test('takes no quadratic time on long repetitions', () => {
  // Any quadratic pattern would take many minutes on these, and end the test by its time-out.
  for (const unit of ['[quote]', '[', '`', ' ', 'a', 'a/', 'a.', '(', 'a;', '\n', '[a](', '"', 'a ', '> ', '<pre>', '<a ', '&#', '@a', '@']) expect(prose(`Hello\n${unit.repeat(400_000)}`)).toMatch(/^Hello/);
});
