import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { indexAdded } from '../../src/warehouse/search-index.ts';
import { analysed, topic } from '../support/analysed.js';
import { withEvents } from '../support/events.js';

const EVENTS = {
  aliases: { User: 'author', Model: 'forum', Labels: 'tags' },
  events: [
    { author: 'a', forum: 'Nexus', topic: 'Yes, and', gt: 'sit', x: 1.5, bot: true, n: '9007199254740993', tags: ['red', 'blue'], lang: 'fr', code: '007' },
    { author: 'b', forum: 'Gear', gt: 'Stairs up', x: -2, bot: false, n: '9007199254740992', tags: ['red'], lang: 'en', code: 7 },
    { author: 'c', forum: 'Gear', gt: 'stairsdown', x: '10', deep: { city: 'Évry' }, text: '100% sure' },
    { author: 'd', gt: null, x: '3 kg', 'a>b': "it's" },
    { author: 'e', gt: '', x: 0 },
  ],
};

test.each([
  ['gt=sit', 'a'], ['gt==SIT', 'a'], ['gt!=sit', 'bc'], ['gt~stairs', 'bc'], ['gt!~stairs', 'a'], ['gt=', 'de'], ['gt!=', 'abc'],
  ['gt="stairs up"', 'b'], ['gt=“stairs up”,x<0', 'b'], ['"gt = stairs up"', 'b'], ["gt='stairs up'", 'b'],
  ['x>0', 'ac'], ['x<0', 'b'], ['x>=0', 'ace'], ['x<=1.5', 'abe'], ['x>9', 'c'], ['x=1.50', 'a'], ['x=10', 'c'], ['x>-1e1,x<1', 'be'], ['x>0 where:gt~stairs', 'c'],
  ['bot=true', 'a'], ['bot=False', 'b'], ['bot=0', 'b'], ['bot!=true', 'b'],
  ['n>9007199254740992', 'a'], ['n=9007199254740992', 'b'], ['code=007', 'a'], ['code=7', 'b'],
  ['deep.city=evry', 'c'], ['text~%', 'c'], ['text~_', ''], ["`a>b`=it's", 'd'], [`"gt=sit' OR '1'='1"`, ''],
  ['User=B', 'b'], ['Model=gear', 'bc'], ['Model!=gear', 'a'], ['forum=', 'de'], ['"topic=yes, and"', 'a'], ['lang=FR', 'a'],
  ['tag=red', 'ab'], ['Labels=red,tag=blue', 'a'], ['tag!=blue', 'bcde'], ['tag=', 'cde'], ['tag~lu', 'a'],
])('where:%s keeps "%s"', async (where, authors) => {
  const [, ...rows] = await withEvents({ a: EVENTS }).rows(`top-users where:${where}`);
  expect(rows.map(([user]) => user).join('')).toBe(authors);
});

test.each([
  ['gt', 'is not a condition'], ['=sit', 'is not a condition'], ['gt~', 'is not a condition'], ['x=>1', 'is not a condition'], ['x>0,5', 'needs a number such as 0.5, not "0,5"'], ['gtt=sit', 'Did you mean "gt"?'],
])('where:%s is refused', async (where, why) => {
  expect(await withEvents({ a: EVENTS }).refusal(`top-users where:${where}`)).toContain(why);
});

test('quotes round a value keep its commas and operators, typed in a line or as an option on Discord', async () => {
  const { ask } = withEvents({ a: [{ author: 'ann', q: 'a,b=c d' }, { author: 'bob', q: "L'Union" }] });
  const leader = async (line, options) => (await ask(line, { options })).sections[0].rows.map(({ label }) => label);
  expect([await leader('top-users where:q="a,b=c d"'), await leader('top-users', { where: 'q = “a,b=c d”' }), await leader('top-users', { where: "q=l'union" })]).toEqual([['ann'], ['ann'], ['bob']]);
});

test('each source reads a name in its own way, and one that lacks it has no value', async () => {
  const { csv } = withEvents({ mapped: EVENTS, plain: [{ author: 'p', Model: 'gear' }], bare: [{ author: 'q', forum: 'gear' }] });
  expect(await csv('top-users where:Model=gear')).toEqual(['user|posts|source', 'b|1|mapped', 'c|1|mapped', 'p|1|plain']);
  expect(await csv('top-users where:Labels=')).toEqual(['user|posts|source', 'c|1|mapped', 'd|1|mapped', 'e|1|mapped', 'p|1|plain', 'q|1|bare']);
});

test('the title and the follow-ups keep the condition, in quotes that a shell needs', async () => {
  const { title, followUps } = await withEvents({ a: EVENTS }).ask('top-users 2020 where:x>0');
  expect([title, followUps.at(-1)]).toEqual([expect.stringContaining('(where x>0)'), 'top-users period:all where:"x>0"']);
});

const FORUM = {
  forum: [1, 2, 3, 4].map((day) => {
    const { posts, ...rest } = topic(`t${day}`, 'Shadows flicker', `2024-05-0${day}T10:00:00Z`, `u${day}`, { loop: 1, replies: 1, tags: ['gfx'] });
    return { ...rest, posts: posts.map((post, index) => ({ ...post, fields: { likes: index ? 100 : day } })) };
  }),
};

test('a report on topics tests their first post', async () => {
  const { csv } = analysed(FORUM);
  const started = async (where) => (await csv(`loop shadows flicker where:${where}`)).slice(1).map((row) => row.split('|')[1]);
  expect([await started('likes>2'), await started('author!=u1,tag=gfx,topic~shadows')]).toEqual([['u3', 'u4'], ['u2', 'u3', 'u4']]);
  expect((await csv('loops where:likes>1'))[1]).toMatch(/^Shadows flicker\|3\|6\|/);
});

test.each(COMMANDS.filter(({ options, admin }) => options.forum && !admin).map(({ name }) => name))('%s counts nothing where nothing meets the condition', async (name) => {
  const { csv, db } = analysed(FORUM);
  indexAdded(db);
  const line = `${name} ${{ loop: 'shadows flicker', topic: 'shadows flicker', user: 'u2', search: 'words' }[name] ?? ''}`;
  expect(await csv(`${line} where:likes>0`)).toEqual(await csv(line));
  // These two always have their rows.
  const rows = (await csv(`${line} where:likes<0`)).slice(1);
  expect(rows.filter((row) => !{ overview: /^\w+\|0\|0$/, activity: /\|0$/ }[name]?.test(row))).toEqual([]);
});
