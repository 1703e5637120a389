import { expect, test } from 'vitest';
import { analysed } from '../support/analysed.js';
import { isPng, readCsv } from '../support/helpers.js';

const scored = (id, at, scores, post = {}) => ({ id, title: id, posts: scores.map((score) => ({ at, by: 'ann', score, ...post })) });
const TOPICS = [
  scored('Earlier', '2024-05-09T10:00Z', [0.2, 0.4]),
  scored('Grumbling', '2024-05-12T10:00Z', [0.1, 0.2, 0.45]),
  scored('Lone rant', '2024-05-12T21:59Z', [0.01]),
  scored('Thanks', '2024-05-13T22:00Z', [0.55, 0.9, 0.549996], { detected: 'fr' }),
  scored('Deleted', '2024-05-14T10:00Z', [0, 0], { deleted: true }),
  scored('German', '2024-05-14T10:00Z', [null, null], { detected: 'de' }),
  scored('Spanish', '2024-05-14T11:00Z', [null], { lang: 'es', detected: 'en' }),
];
const forum = (config) => analysed({ main: TOPICS }, config);

test('labels posts at the thresholds, in local days that are all present', async () => {
  expect(await forum().csv('sentiment 4d by:day')).toEqual([
    'period|posts|positive|negative|neutral|avg_prob_pos',
    '2024-05-12|4|0|4|0|0.19',
    '2024-05-13|0|0|0|0|',
    '2024-05-14|3|2|0|1|0.6667',
    '2024-05-15|0|0|0|0|',
  ]);
});

test("the config's thresholds label reports and the digest's posts alike, whose scores are not rounded", async () => {
  const { csv, ask } = forum({ sentiment: { positive: 0.549996, negative: 0.15 } });
  expect((await csv('sentiment 4d month'))[1]).toMatch(/^2024-05-01\|7\|3\|2\|2\|/);
  const [header, ...rows] = readCsv((await ask('digest')).files[0].data);
  const columns = ['lang', 'prob_pos', 'sentiment'].map((name) => header.indexOf(name));
  expect(rows.map((row) => columns.map((index) => row[index]).join()).sort()).toEqual(['de,,', 'de,,', 'es,,', 'fr,0.549996,positive', 'fr,0.55,positive', 'fr,0.9,positive']);
});

test('states the shares against the period before, and the languages left out', async () => {
  const { sentence, notes, files } = await forum().ask('sentiment 4d', { tablesOnly: false });
  expect(sentence).toBe('Of 7 scored posts, 29% are positive, 57% negative and 14% neutral. The average score is 0.39, up from 0.30 in the period before.');
  expect(notes).toEqual(['3 posts are left out, as there is no model for the language: 2 in German (de), 1 in Spanish (es).']);
  expect([isPng(files[0].data), files[0].alt]).toEqual([true, expect.stringContaining(sentence)]);
});

test('a topic of one post is listed only where none has more', async () => {
  const listed = async (line) => (await forum().ask(line)).sections.map(({ title, rows }) => [title, ...rows.map(({ url }) => url)]);
  expect(await listed('sentiment 4d')).toEqual([['Most negative topics', 'https://main.example/Grumbling'], ['Most positive topics', 'https://main.example/Thanks']]);
  const { sections } = await analysed({ main: [TOPICS[2]] }).ask('sentiment');
  expect(sections[0].rows).toMatchObject([{ label: 'Lone rant', value: '1 of 1 post negative, average 0.01' }]);
});

test('a topic of a few posts gives way to those of five or more', async () => {
  const topics = [scored('Pair', '2024-05-12T10:00Z', [0, 0, 0]), scored('Long', '2024-05-12T10:00Z', [0.2, 0.3, 0.4, 0.5, 0.5]), scored('Glad', '2024-05-12T10:00Z', [0.9, 0.9])];
  expect((await analysed({ main: topics }).ask('sentiment')).sections.map(({ rows }) => rows.map(({ label }) => label))).toEqual([['Long'], ['Glad']]);
});

test('the shares add up to 100', async () => {
  const { sentence } = await analysed({ main: [scored('Thirds', '2024-05-12T10:00Z', [0.1, 0.5, 0.9])] }).ask('sentiment');
  expect(sentence).toContain('34% are positive, 33% negative and 33% neutral');
});

test("lang: goes by a post's own language, else by the one detected", async () => {
  const { csv, ask } = forum();
  expect(await Promise.all(['fr', 'DE', 'es', 'en'].map(async (lang) => (await csv(`top-users lang:${lang}`))[1]))).toEqual(['ann|3', 'ann|2', 'ann|1', 'ann|6']);
  expect((await ask('top-users lang:klingon')).sentence).toContain('Known: de, en, es, fr.');
  expect(await ask('sentiment lang:de')).toMatchObject({ sentence: 'No post of this period has a score.', sections: [] });
});

test('only the reports that wait for a score say so', async () => {
  const { db, ask } = forum();
  db.run("UPDATE posts SET text = 'Edited' WHERE key = 'Grumbling.0'");
  db.run("INSERT INTO posts (source_id, key, time, text) VALUES (1, 'new', ?, 'New')", Date.parse('2024-05-12T12:00Z'));
  const notes = async (line) => (await ask(line)).notes;
  expect(await notes('sentiment 2024-05-12')).toEqual(['2 posts are still waiting to be scored, so sentiment leaves them out.']);
  expect(await notes('top-users lang:fr')).toEqual(['The language of 1 post is not known yet, so counts may be too low.']);
  expect([await notes('sentiment 2024-05-09'), await notes('top-users')]).toEqual([[], []]);
});
