import { expect, test } from 'vitest';
import { analysed } from '../support/analysed.js';
import { isPng } from '../support/helpers.js';

const USUAL = ['The bread is in the oven', 'Flour and water for the dough', 'A crust with butter', 'Salt, yeast and sugar'];
const DAY = 86_400_000;
const YESTERDAY = Date.parse('2024-05-14T08:00Z');

/** Topics of one post, each by a member of its own. */
const topics = (name, count, timeOf, textOf, title = 'Baking') =>
  Array.from({ length: count }, (_, index) => ({ id: `${name}${index}`, title, posts: [{ at: new Date(timeOf(index)).toISOString(), by: `${name}${index}`, text: textOf(index) }] }));
const usual = (index) => USUAL[index % USUAL.length];
/** Twenty posts on each of 21 days, up to yesterday. */
const FLAT = topics('flat', 420, (index) => YESTERDAY - Math.floor(index / 20) * DAY + (index % 20), usual);
const burst = (text, title) => topics('burst', 10, (index) => YESTERDAY + 100 + index, (index) => `${usual(index)}. ${text}`, title);
const terms = async (extra, line = 'trending yesterday') => (await analysed({ main: [...FLAT, ...extra] }).csv(line)).slice(1).map((row) => row.split('|')[0]);

test('a new word is given with its counts and a link', async () => {
  const once = topics('once', 1, () => YESTERDAY - 5 * DAY, () => 'A panettone');
  const { csv, ask } = analysed({ main: [...FLAT, ...once, ...burst('And the Panettone!')] });
  // One of 401 earlier posts, for 30 posts.
  expect(await csv('trending yesterday')).toEqual(['term|posts|expected_posts|authors|topics|score|url', expect.stringMatching(/^Panettone\|10\|0\.1\|10\|10\|[\d.]+\|https:\/\/main.example\/burst0$/)]);
  const { sentence, files } = await ask('trending yesterday', { tablesOnly: false });
  expect(sentence).toBe('“Panettone” is the one term that rose: it is in 10 posts, against almost none at its usual rate. Usual rates come from 401 earlier posts, dated 24 Apr – 13 May 2024.');
  expect([isPng(files[0].data), files[0].alt]).toEqual([true, expect.stringContaining('Panettone, 10 posts')]);
});

test('a flat forum gives nothing, however busy', async () => {
  const { ask } = analysed({ main: [...FLAT, ...topics('more', 200, (index) => YESTERDAY + index, usual)] });
  expect(await ask('trending yesterday')).toMatchObject({ sentence: expect.stringMatching(/^Nothing is trending: in 220 posts/), sections: [], notes: [] });
});

test('titles count, and words that rise together are one term', async () => {
  expect(await terms(burst('', 'Baking with Windows 11'))).toEqual(['Windows 11']);
  expect(await terms(burst('It is a Black Friday'))).toEqual(['Black Friday']);
});

test('stop words, code, links, quotes and mentions never rise', async () => {
  expect(await terms(burst('Because they would @marguerite https://example.org/zeppelin `kumquat`\n> walrus\n```\nnarwhal\n```'))).toEqual([]);
  const { db, csv } = analysed({ main: [...FLAT, ...topics('code', 10, () => YESTERDAY, () => 'kumquat and panettone')] });
  db.run("UPDATE posts SET code = '[[0,7]]' WHERE key LIKE 'code%'");
  expect((await csv('trending yesterday')).map((row) => row.split('|')[0])).toEqual(['term', 'panettone']);
});

test('with no earlier history it says so, and compares the latest posts with the rest', async () => {
  const { ask } = analysed({ main: [...FLAT, ...burst('A panettone')] });
  const { notes, sections } = await ask('trending all');
  expect(notes).toEqual(['There is no earlier history to compare with, so the latest fifth of the posts (11 – 14 May 2024) is compared with the rest.']);
  expect(sections[0].rows.map(({ label }) => label)).toEqual(['panettone']);
  expect((await analysed({ main: burst('A panettone') }).ask('trending')).sentence).toMatch(/^There is no earlier history.*too few posts/);
});

test('history that is only partly collected gives no usual rates', async () => {
  const { db, ask } = analysed({ main: FLAT });
  db.run('UPDATE sources SET complete_from = ?', YESTERDAY - 6 * DAY);
  expect((await ask('trending yesterday')).sentence).toContain('120 earlier posts');
});

test('each source is compared with its own history', async () => {
  const always = FLAT.map((one) => ({ ...one, title: 'Panettone' }));
  const rows = await analysed({ main: [...FLAT, ...burst('A panettone')], other: always }).csv('trending yesterday');
  expect(rows.map((row) => row.split('|').at(-1))).toEqual(['source', 'main']);
});

test('a huge period is sampled evenly, and a note says so', async () => {
  const huge = topics('huge', 10_000, (index) => YESTERDAY + index, (index) => (index % 5 ? usual(index) : 'A panettone'));
  const history = topics('old', 1000, (index) => YESTERDAY - DAY + index, usual);
  const { csv, ask } = analysed({ main: [...history, ...huge] });
  expect((await ask('trending yesterday')).notes).toEqual([expect.stringMatching(/even sample: (7,99\d|8,00\d) of its 10,000 posts/)]);
  expect(Math.abs((await csv('trending yesterday'))[1].split('|')[1] - 1600)).toBeLessThan(20);
});

test('the digest has "Rising" only when something rose against earlier history', async () => {
  const rising = async (main, line = 'digest') => (await analysed({ main }).ask(line)).sections.find(({ title }) => title === 'Rising')?.rows;
  const risen = [...FLAT, ...burst('A panettone')];
  expect(await rising(risen)).toEqual([{ label: 'panettone', value: '10 posts by 10 members, against none expected', url: 'https://main.example/burst0' }]);
  expect([await rising(FLAT), await rising(risen, 'digest all')]).toEqual([undefined, undefined]);
});
