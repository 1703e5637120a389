import { expect, test } from 'vitest';
import { joinLine, splitLine } from '../../src/model/command-line.ts';
import { csvLines } from '../../src/model/csv.ts';
import { nearest, shorten, webLink } from '../../src/model/text.ts';
import { readCsv } from '../support/helpers.js';

test.each([
  ['/boucle top-users 7d 10', [{ value: '7d' }, { value: '10' }]],
  ['/Top-Users Forum:"Off topic"', [{ key: 'forum', value: 'Off topic' }]],
  ['/boucle-data top-users forum:“Off topic” user:‘a b’', [{ key: 'forum', value: 'Off topic' }, { key: 'user', value: 'a b' }]],
  ['top-users forum:« Hors sujet »', [{ key: 'forum', value: 'Hors sujet' }]],
  ["top-users forum:l'été user:d'Artagnan", [{ key: 'forum', value: "l'été" }, { key: 'user', value: "d'Artagnan" }]],
  ['top-users period: 7d', [{ key: 'period', value: '7d' }]],
])('the line %s is split into its words', (line, words) => {
  expect(splitLine(line)).toEqual({ name: 'top-users', words });
});

test.each(['Off topic', 'The "best" forum', "l'été", 'a:b'])('the value %s survives a follow-up line', (value) => {
  expect(splitLine(joinLine('top-users', { forum: value })).words).toEqual([{ key: 'forum', value }]);
});

test('CSV follows RFC 4180', () => {
  expect(csvLines([['a,b', 'say "hi"', 'two\nlines', 3, null]])).toBe('"a,b","say ""hi""","two\nlines",3,\r\n');
});

test.each(['=SUM(A1)', '+1', '-2+3', '@cmd', '\t=1', ' =1', '＝1'])('the text %j is no formula in a spreadsheet', (text) => {
  expect(readCsv(csvLines([[text, -5]]))).toEqual([[`'${text}`, '-5']]);
});

test.each([
  ['Analise', 'Análises'],
  ['genreal', 'General'],
  ['topic', 'Off topic'],
  ['zzz', undefined],
])('"%s" suggests %s', (typed, suggestion) => {
  expect(nearest(typed, ['General', 'Análises', 'Off topic'])).toBe(suggestion);
});

test('a cut never splits an emoji', () => {
  expect(shorten('ab🎉🎉', 4)).toBe('ab…');
});

test('only web addresses are linked', () => {
  expect(['javascript:alert(1)', 'data:text/html,x', 'nowhere', 'https://example.org/a b'].map(webLink)).toEqual([undefined, undefined, undefined, 'https://example.org/a%20b']);
});
