import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { objectOf } from '../../src/sources/table/cells.ts';
import { fieldOf } from '../../src/sources/table/field.ts';
import { openTable } from '../../src/sources/table/table.ts';
import { TimeReader } from '../../src/sources/table/time.ts';

const wants = (names) => names.includes('time') && names.includes('author');

/** Each row as its line, then its values or why it is bad. The file is read whole and in small pieces, which must agree. */
async function rowsOf(content, options = {}) {
  const data = Buffer.from(content);
  const readings = [];
  for (const size of [data.length, 16, 17, 19]) {
    async function* bytes() {
      for (let at = 0; at < data.length; at += size) yield data.subarray(at, at + size);
    }
    const rows = [];
    for await (const batch of (await openTable(bytes, { wants, ...options })).rows()) rows.push(...batch);
    readings.push(rows.map(({ line, values, reason, doubt }) => [line, ...(values ?? [reason]), ...(doubt ? [{ doubt }] : [])]));
  }
  for (const reading of readings) expect(reading).toEqual(readings[0]);
  return readings[0];
}

describe('CSV', () => {
  const HEADER = 'time,author,text\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test('any RFC 4180 file gives the cells that csv-parse finds', async () => {
    let seed = 7;
    const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
    const parts = ['a', 'é', '😀', ' ', '"', '""', ',', ';', '\t', '|', '\n', '\r\n', '\\', '(', '1'];
    const cell = () => Array.from({ length: random(7) }, () => parts[random(parts.length)]).join('');
    for (const delimiter of [',', ';', '\t', '|']) {
      const text = stringify([['time', 'author', 'text'], ...Array.from({ length: 400 }, () => ['t', cell(), cell()])], { delimiter, quoted_match: /\r/ });
      expect((await rowsOf(text)).map((row) => row.slice(1))).toEqual(parse(text, { delimiter, from: 2 }));
    }
  });

  test.each([
    ['UTF-8 with a mark', (text) => `\ufeff${text}`],
    ['UTF-16 LE', (text) => utf16(`\ufeff${text}`)],
    ['UTF-16 LE with no mark', utf16],
    ['UTF-16 BE', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 BE with no mark', (text) => utf16(text).swap16()],
    ['Windows-1252', (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')],
    ['CR line ends', (text) => text.replaceAll('\n', '\r')],
    ['doubled returns', (text) => text.replaceAll('\n', '\r\r\n')],
  ])('%s', async (_, save) => {
    // In Windows-1252, the last three bytes are a Chinese character of UTF-8.
    expect(await rowsOf(save(`${HEADER}1,ann,plain\n2,Zoé,5 € à l'été\u00a0»\n`))).toEqual([[2, '1', 'ann', 'plain'], [3, '2', 'Zoé', "5 € à l'été\u00a0»"]]);
  });

  test('a stray Windows-1252 byte does not spoil the UTF-8 round it', async () => {
    expect(await rowsOf(Buffer.concat([Buffer.from(`${HEADER}1,Zoé,caf`), Buffer.from([0xe9])]))).toEqual([[2, '1', 'Zoé', 'café']]);
  });

  test('lines are counted through titles, empty rows, repeated headers and cells of several lines', async () => {
    const text = 'sep=;\r\nPosts, by time, by author\r\n\r\ntime;author;text;\r\n1;ann;"a\r\nb";\r\n;;;\r\n \r\ntime;author;text\n2;bob;c;d\r\n3;cyd\r\n4;dan';
    expect(await rowsOf(text)).toEqual([
      [5, '1', 'ann', 'a\r\nb', ''],
      [10, 'too many cells'],
      [11, '3', 'cyd', { doubt: 'fewer cells than there are columns' }],
      [12, 'the file ends inside this row'],
    ]);
  });

  test.each([
    ['a 5" disk', 'a 5" disk'],
    ['"Hello, you" she said', '"Hello, you" she said'],
    ['"He said "no" to me, twice"', 'He said "no" to me, twice'],
    ['"He said \\"no\\", then \\"yes\\""', 'He said "no", then "yes"'],
    [' "a, b" ', 'a, b'],
  ])('the cell %s is %s', async (cell, value) => {
    expect(await rowsOf(`${HEADER}1,ann,${cell}\n2,bob,"x"\n`)).toEqual([[2, '1', 'ann', value], [3, '2', 'bob', 'x']]);
  });

  test.each([['no quote', 'c'], ['a quoted cell', '"c"'], ['an empty quoted cell', '""']])('an unclosed quote costs one row where %s follows', async (_, cell) => {
    const rows = await rowsOf(`${HEADER}2022-05-01,ann,"a\n2022-05-02,bob,b\n2022-05-03,cyd,${cell}\n`);
    expect(rows.map((row) => row.slice(0, 2))).toEqual([[2, 'a quote is never closed'], [3, '2022-05-02'], [4, '2022-05-03']]);
  });

  test('two stray quotes that pair up are valid CSV, but not passed over in silence', async () => {
    const [row] = await rowsOf(`${HEADER}2022-05-01,ann,"a\n2022-05-02,bob,5"\n`);
    expect(row.at(-1).doubt).toContain('may hold other rows');
  });

  test('a separator in an unquoted text is doubted even where an empty last cell hides it', async () => {
    const rows = await rowsOf('time,author,text,tags\n1,ann,hi,\n2,bob,hi, you,\n');
    expect(rows.map((row) => row.at(-1).doubt)).toEqual([undefined, expect.stringContaining('an empty cell too many')]);
  });
});

describe('JSON', () => {
  const [ann, bob] = ['{"time":1,"author":"a]\\"{"}', '{"time":2,"author":{"name":["b"]}}'];

  test.each([
    ['lines', `// posts\r\n${ann}\r\n${bob}`, [2, 3]],
    ['an array', `[${ann},${bob}]`, [1, 1]],
    ['an array with a member a line', `[\n${ann},\n${bob},\n]\n`, [2, 3]],
    ['objects one after another', [ann, bob].map((text) => JSON.stringify(JSON.parse(text), null, 1)).join('\n'), [1, 5]],
    ['a list among others', `{"time":0,"author":"x","topics":[${ann}],"data":{"posts":[${ann},\n${bob}]},"more":[1]}`, [1, 2]],
    ['a wrapper on one line', `{"users":[{"name":"a"}],"rows":[${ann},${bob}]}`, [1, 1]],
    ['a wrapper with a member a line', `{"rows": [\n${ann},\n${bob}\n]}`, [2, 3]],
  ])('%s', async (_, text, lines) => {
    expect(await rowsOf(text)).toEqual([[lines[0], 1, 'a]"{'], [lines[1], 2, { name: ['b'] }]]);
  });

  test.each(['{"time":3,"author":"cut', '{"time":3,"author":"c"', '{"time":3 "author":"c"}', '7', '[1]'])('the broken row %s costs no other', async (broken) => {
    const reasons = async (text) => (await rowsOf(text)).map((row) => (typeof row[1] === 'string' ? 'bad' : row[1]));
    expect(await reasons(`${broken}\n${ann}\n${bob}\n`)).toEqual(['bad', 1, 2]);
    expect(await reasons(`[\n${ann},\n${broken},\n${bob}\n]`)).toEqual([1, 'bad', 2]);
  });

  test('lines are still lines when most are broken', async () => {
    expect((await rowsOf(`oops\n{"time":\n${ann}\nagain`)).map((row) => row[1])).toEqual(['not valid JSON', 'not valid JSON', 1, 'not valid JSON']);
  });

  test('long integers keep every digit, and texts that hold one are left alone', async () => {
    expect(await rowsOf('{"time":9007199254740993,"author":"x: 9007199254740993,]","y":0.12345678901234567,"z":NaN}')).toEqual([
      [1, '9007199254740993', 'x: 9007199254740993,]', 0.12345678901234566, null],
    ]);
  });

  test('two lists that fit are not chosen between', async () => {
    const text = `{"old":[${ann}],"new":[${bob}]}`;
    await expect(rowsOf(text)).rejects.toThrow('both "old" and "new"');
    expect(await rowsOf(text, { list: 'new' })).toEqual([[1, 2, { name: ['b'] }]]);
  });

  test('an array that is cut short is an error', async () => {
    await expect(rowsOf(`[\n${ann},\n{"time":`)).rejects.toThrow('cut short, or lacks a closing bracket, from line 3');
  });
});

describe('times', () => {
  const read = (text, order = 'dmy') => new TimeReader({ zone: 'Europe/Paris', now: Date.UTC(2026, 0), order }).read(text);

  test.each([
    '2022-05-25T02:25:30Z', '2022-05-25 04:25:30', '2022-05-25T07:55:30.000+05:30', '2022-05-24 23:25:30-03', '2022-05-25 02:25:30 UTC', '2022/05/25 4:25:30',
    '25 mai 2022 à 04:25:30', '25/05/22 04:25:30', '25.05.2022, 04:25:30', 'May 25, 2022 4:25:30 AM', 'Wed, 25 May 2022 02:25:30 GMT', 'Wed May 25 02:25:30 +0000 2022',
    'Wed May 25 2022 04:25:30 GMT+0200 (heure d’été)', '1653445530', '1653445530.0', '1.65344553e9', '1653445530000', '1653445530000999', '1653445530000999999',
    '20220525042530', '20220525T022530Z', '44706.184375', '44706,184375',
  ])('%s', (text) => {
    expect(read(text)).toBe(Date.parse('2022-05-25T02:25:30Z'));
  });

  test.each([
    ['20220525', '2022-05-24T22:00:00Z'],
    ['44706', '2022-05-24T22:00:00Z'],
    ['2022052504', '2022-05-25T02:00:00Z'],
    ['2022-01-25 04:00', '2022-01-25T03:00:00Z'],
    ['2022-03-27 03:30', '2022-03-27T01:30:00Z'],
    ['2022-10-30 02:30', '2022-10-30T00:30:00Z'],
    ['30/10/2022 03:30', '2022-10-30T02:30:00Z'],
  ])('%s in Paris is %s', (text, expected) => {
    expect(read(text)).toBe(Date.parse(expected));
  });

  test.each(['yesterday', '3 hours ago', '25 mai', '04:25', '2022-02-30', '2022-05-25 25:00', '05/25/2022', '0', '2022', '220525', '20221345', '1.65345E+12', '0001-01-01', '9999-12-31'])(
    '%s is refused',
    (text) => expect(read(text)).toBeTypeOf('string'),
  );
});

test.each([
  ['12', 12], ['-1.5', -1.5], ['3.0', 3], ['3E+00', 3], ['1,234.5', 1234.5], ['1.234,5', 1234.5], ['1\u00a0234,5', 1234.5], ['12,5', 12.5],
  ['007', '007'], ['1.10', '1.10'], ['1,234', '1,234'], ['1.234', '1.234'], ['1.2E+17', '1.2E+17'], ['12e3', '12e3'], ['9007199254740993', '9007199254740993'], [' ', undefined],
])('the cell "%s" is the field %j', (cell, field) => {
  expect(fieldOf(cell, ';')).toBe(field);
});

describe('JSON that nests more than 100 levels deep', () => {
  const deep = `{"time": 1, "author": "ann", "a": ${'[{"a":'.repeat(600)}1${'}]'.repeat(600)}}`;
  const sound = '{"time": 2, "author": "bob"}';

  test.each([
    ['lines', `${deep}\n${sound}\n`],
    ['an array', `[${deep},\n${sound}]`],
    ['a list in an object', `{"posts": [${deep},\n${sound}]}`],
  ])('costs only its own row in %s', async (_, content) => {
    expect(await rowsOf(content)).toEqual([[1, 'nested more than 100 levels deep'], [2, 2, 'bob']]);
  });

  test('is not taken for an object in a cell', () => expect([deep, sound].map(objectOf)).toEqual([undefined, { time: 2, author: 'bob' }]));
});
