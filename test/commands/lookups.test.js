import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { withEvents } from '../support/events.js';
import { tempFolder } from '../support/helpers.js';

const PEOPLE = 'User;FirstName;Age\na;Zoé;30\nb;Zoé;40,5\nc;Noël;\n';
const EVENTS = { aliases: { Who: 'author' }, events: [{ author: 'a' }, { author: 'a' }, { author: 'b' }, { author: 'c' }, { author: 'stranger' }, {}] };

function joined(content, sources = { a: EVENTS }, keys = {}) {
  const file = join(tempFolder(), 'liste é.csv');
  writeFileSync(file, content);
  return { ...withEvents(sources, { lookups: [{ name: 'people', file, key: 'User', on: 'author', ...keys }] }), file };
}

test('a joined column groups, filters and is measured, and a post with no author is in no group', async () => {
  const { csv } = joined(PEOPLE);
  expect(await csv('breakdown by:people.FirstName')).toEqual(['people.FirstName|value', 'Zoé|3', 'Noël|1', '|1']);
  expect(await csv('breakdown by:People.firstname measure:avg(people.Age) in:people')).toEqual(['People.firstname|value', 'Zoé|33.5', 'Noël|']);
  expect(await csv('top-users where:people.Age>35')).toEqual(['user|posts', 'b|1']);
  expect(await csv('top-users where:people.FirstName!=zoe')).toEqual(['user|posts', 'c|1']);
  expect(await csv('top-users where:people.User=')).toEqual(['user|posts', 'stranger|1']);
});

test.each([
  ['Windows-1252 and CRLF', Buffer.from(PEOPLE.replaceAll('\n', '\r\n'), 'latin1')],
  ['UTF-16 and tabs', Buffer.from(`\ufeff${PEOPLE.replaceAll(';', '\t')}`, 'utf16le')],
  ['a title, blank rows and padding', 'Our people\n\n user , FirstName\n a ,Zoé\n,\nb, Zoé\nc,Noël\n'],
  ['decomposed accents, gzipped', gzipSync(PEOPLE.normalize('NFD'))],
  ['JSON lines', '{"User":"a","FirstName":"Zoé"}\n{"FirstName":"Zoé","User":"b"}\n{"User":"c","FirstName":"Noël"}\n'],
])('a file with %s reads the same', async (_, content) => {
  expect((await joined(content).csv('breakdown by:people.FirstName in:people')).slice(1)).toEqual(['Zoé|3', 'Noël|1']);
});

test('underscores, case, apostrophes and Unicode forms hide no match, and accents still tell titles apart', async () => {
  const titles = ['Le_Fousseret', 'Puysségur'.normalize('NFD'), 'L’Union', 'saint lys', 'Oo', 'Paris', 'Mane, Haute-Garonne'];
  const list = "articleName\nLe Fousseret\nPuysségur\nL'Union\nSaint_Lys\nOô\nMane, Haute-Garonne\n";
  const { rows } = joined(list, { a: titles.map((topic) => ({ topic, forum: 'frwiki' })) }, { key: 'articleName', on: 'topic' });
  expect((await rows('top-topics in:people forum:frwiki')).slice(1).map(([topic]) => topic).sort()).toEqual([...titles.slice(0, 4), titles[6]].sort());
});

test('keys that differ only by case keep their own rows', async () => {
  expect(await joined('User,N\nann,1\nAnn,2\n', { a: [{ author: 'Ann' }] }).csv('breakdown people.N')).toEqual(['people.N|value', '2|1']);
});

test('a repeated key counts a post once, by its first row, and notes tell of the rows passed over', async () => {
  const { csv, ask } = joined('User,Team\na,red\na,red\na,blue\nb,x,y,z\n');
  expect(await csv('breakdown by:people.Team in:people')).toEqual(['people.Team|value', 'red|2']);
  expect((await ask('top-users in:people')).notes).toEqual([expect.stringContaining('could not be read (line 5)'), expect.stringContaining('different cells (line 4)')]);
});

test.each([
  ['Who', EVENTS, 'User,Team\na,red\n', 2],
  ['code', [{ code: 31 }, { code: '31' }, { code: 32 }], 'User,Team\n31,red\n', 2],
  ['lang', [{ lang: 'FR' }, { lang: 'en' }], 'User,Team\nfr,red\n', 1],
  ['forum', [{ forum: 'frwiki' }, { forum: 'enwiki' }], 'User,Team\nfrwiki,red\n', 1],
  ['tag', [{ tags: ['Cats', 'dogs'] }, { tags: ['art'] }], 'User,Team\ncats,red\ndogs,red\n', 1],
])('a lookup can be on %s', async (on, events, content, posts) => {
  const { csv } = joined(content, { a: events }, { on });
  expect(await csv('breakdown by:people.Team')).toContain(`red|${posts}`);
  expect(await csv('breakdown in:people')).toEqual(['value', String(posts)]);
});

test('a lookup on people joins two sources, and narrows both', async () => {
  const { csv } = joined(PEOPLE, { a: EVENTS, heart: [{ author: 'stranger', bpm: 200 }, { author: 'b', bpm: 80 }, { author: 'a', bpm: 60 }] });
  expect(await csv('breakdown by:people.FirstName in:people join:heart join_measure:avg(bpm) totals')).toEqual(['people.FirstName|value|heart', 'Zoé|3|70', 'Noël|1|', '|4|70']);
});

test('a changed file is read again, and a broken one fails only the questions that use it', async () => {
  const { csv, ask, file } = joined('User\na\n');
  expect(await csv('top-users in:people')).toEqual(['user|posts', 'a|2']);
  writeFileSync(file, 'User\nb\nc\n');
  expect(await csv('top-users in:people')).toEqual(['user|posts', 'b|1', 'c|1']);
  writeFileSync(file, 'Usr,Age\nb,1\n');
  expect(await ask('top-users in:people')).toMatchObject({ outcome: 'failed', sentence: 'The lookup people cannot be read from liste é.csv: it has no column "User". Did you mean "Usr"?' });
  rmSync(file);
  expect((await ask('breakdown people.Age')).sentence).toContain('there is no such file');
  expect(await csv('breakdown author limit:1')).toEqual(['author|value', 'a|2']);
});

test.each([
  ['top-users in:peple', {}, 'Unknown lookup "peple". Did you mean "people"?'],
  ['breakdown people.FirstNam', {}, 'Did you mean "FirstName"?'],
  ['breakdown peple.FirstName', {}, 'Did you mean "people.FirstName"?'],
  ['top-users in:people', { on: 'autor' }, 'The lookup people is joined on "autor". Unknown field "autor" in a. Did you mean "author"?'],
])('%s is refused', async (line, keys, why) => {
  expect(await joined(PEOPLE, undefined, keys).refusal(line)).toContain(why);
});
