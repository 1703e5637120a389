import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { trainModel } from '../../src/analysis/sentiment/train.ts';
import { sourceFrom } from '../../src/cli/config.ts';
import { ownModelFile, writeModel } from '../../src/collect/model-files.ts';
import { reparseSource } from '../../src/collect/reparse.ts';
import { scoringStage } from '../../src/collect/scoring.ts';
import { DEFAULT_THRESHOLDS, sentimentOf } from '../../src/model/sentiment.ts';
import { writeBatch } from '../../src/warehouse/batch.ts';
import { ImportPosts } from '../../src/warehouse/import-posts.ts';
import { importSource } from '../../src/warehouse/import-source.ts';
import { FACTS, OPINIONS } from '../analysis/sentiment-cases.js';
import { hourlyPosts, startFakeDiscourse } from '../support/fake-discourse.js';
import { recordingLog } from '../support/helpers.js';
import { sourceAt } from '../support/program.js';
import { collecting, newWarehouse } from '../support/warehouse.js';

const ENGLISH = 'Thank you so much, this is a wonderful piece of work and I love it';
const FRENCH = "Je déteste cette mise à jour, c'est vraiment une horreur du début à la fin";
const PORTUGUESE = 'Muito obrigado, ficou ótimo e eu adorei o resultado desse trabalho';
const GERMAN = 'Ich habe gestern die neue Version installiert und bin sehr zufrieden damit';

function scoring({ db, file } = newWarehouse()) {
  const stage = (sourceLangs = {}) => scoringStage(db, { warehouseFile: file, sourceLangs });
  function store(posts, source = 'forum') {
    const entries = posts.map((post, index) => ({ id: String(index), ...(typeof post === 'string' ? { text: post } : post) }));
    db.transaction(() => writeBatch(db, importSource(db, source).id, { posts: entries }, { now: 0 }));
  }
  async function scored(running = stage()) {
    while (running.isBehind()) await running.step();
    return db.all('SELECT lang, prob_pos AS p FROM scores ORDER BY post_id').map(({ lang, p }) => `${lang} ${p === null ? 'unscored' : sentimentOf(p, DEFAULT_THRESHOLDS)}`);
  }
  return { db, file, stage, store, scored };
}

test('detects each language, and scores those that have a model', async () => {
  const { store, scored } = scoring();
  store([ENGLISH, FRENCH, PORTUGUESE, GERMAN, '', {}]);
  expect(await scored()).toEqual(['en positive', 'fr negative', 'pt positive', 'de unscored']);
});

test("a post's own language comes first, then its source's", async () => {
  const { store, scored, stage } = scoring();
  store([{ text: ENGLISH, lang: 'pt-BR' }, { text: ENGLISH, lang: 'FRA' }, { text: ENGLISH, lang: 'und' }, ENGLISH]);
  expect((await scored(stage({ forum: 'de_DE' }))).map((score) => score.slice(0, 2))).toEqual(['pt', 'fr', 'de', 'de']);
});

test("a post that says too little takes its own source's usual language, and a clear one keeps its own", async () => {
  const { store, scored } = scoring();
  store(['ok', '+1', 'Congrats!', '👍', 'Thanks for the answer', ...Array(30).fill(FRENCH)]);
  store(['ok', ...Array(30).fill(PORTUGUESE)], 'other');
  const langs = (await scored()).map((score) => score.slice(0, 2));
  expect([...langs.slice(0, 5), langs[35]]).toEqual(['fr', 'fr', 'en', 'fr', 'en', 'pt']);
});

test('a reply of a word or two is known by that word, where its source has no usual language', async () => {
  const { store, scored } = scoring();
  store(['Congrats', 'Congratulations man!', 'Valeu!', 'Merci']);
  expect((await scored()).map((score) => score.slice(0, 2))).toEqual(['en', 'en', 'pt', 'fr']);
});

test("an imported post is scored by its author's own words", async () => {
  const { db, store, scored } = scoring();
  const [own, rant] = ['The file is in the second folder.', 'I hate this awful, useless garbage'];
  const posts = [own, `<pre>${rant}</pre>${own}`, `&gt; ${rant}\n${own}`, `${own}\n\n    ${rant}`, `@awful-hate.fail ${own}`, `<blockquote>${rant}</blockquote><p>${own}</p>`];
  store([...posts, `<blockquote>${rant}</blockquote><p>${ENGLISH}</p>`]);
  expect(await scored()).toEqual([...posts.map(() => 'en neutral'), 'en positive']);
  expect(db.all('SELECT DISTINCT prob_pos FROM scores')).toHaveLength(2);
});

test('nearly all plain facts in the first person are neutral, and opinions are not', async () => {
  const { store, scored } = scoring();
  store([...FACTS, ...OPINIONS.negative, ...OPINIONS.positive].map((text) => ({ text, lang: 'en' })));
  const labels = (await scored()).map((score) => score.slice(3));
  expect(labels[0]).toBe('neutral');
  expect(labels.slice(0, FACTS.length).filter((label) => label === 'neutral').length).toBeGreaterThanOrEqual(0.9 * FACTS.length);
  expect(labels.slice(FACTS.length)).toEqual(Object.entries(OPINIONS).flatMap(([label, texts]) => texts.map(() => label)));
});

test("a few of the usual language's small words do not hide another language", async () => {
  const { store, scored } = scoring();
  store([...Array(30).fill(ENGLISH), "Le but du jeu est de marquer un but avant la fin de la partie, c'est nul"]);
  expect((await scored()).at(-1)).toBe('fr negative');
});

test('code, links and quotes do not count', async () => {
  const { store, scored } = scoring();
  store([`> ${FRENCH}\nThe file is at https://example.org/i-hate-this-awful-thing\n\`\`\`\nworst terrible horrible\n\`\`\``]);
  expect(await scored()).toEqual(['en neutral']);
});

test('goes on from where it stopped, and scores an edited post again', async () => {
  const { store, scored, stage } = scoring();
  store(Array(2500).fill(ENGLISH));
  await stage().step();
  expect(stage().describe()).toBe('scoring posts: 500 left');
  store([FRENCH, '', { id: '2400', text: PORTUGUESE }]);
  const scores = await scored();
  expect([scores.length, scores[0], scores[1], scores[2399]]).toEqual([2499, 'fr negative', 'en positive', 'pt positive']);
});

test("a change of a source's language scores its posts again, and a new source's does not", async () => {
  const { store, scored, stage } = scoring();
  store([ENGLISH]);
  expect(await scored(stage({ forum: 'de' }))).toEqual(['de unscored']);
  expect(stage({ forum: 'de', later: 'fr' }).isBehind()).toBe(false);
  expect(await scored()).toEqual(['en positive']);
});

test("a user's model takes over in a running stage, until it is removed", async () => {
  const { store, scored, stage, file } = scoring();
  const running = stage();
  store([ENGLISH]);
  expect(await scored(running)).toEqual(['en positive']);
  writeModel(ownModelFile(file, 'en'), trainModel([[{ label: 'negative', text: ENGLISH }, { label: 'positive', text: 'rain again' }]], { lang: 'en', lists: [], seed: 1 }));
  expect(await scored(running)).toEqual(['en negative']);
  writeFileSync(ownModelFile(file, 'en'), 'junk');
  await expect(scored(running)).rejects.toThrow(/en\.model: it is not a sentiment model\. Remove it/);
  rmSync(ownModelFile(file, 'en'));
  expect(await scored(running)).toEqual(['en positive']);
});

test('what a site marks as code is left out, by a crawl and by a reparse', async () => {
  const cooked = '<p>The program prints this line:</p><pre><code>I hate this awful horrible terrible thing</code></pre>';
  const forum = await startFakeDiscourse(hourlyPosts(1).map((post) => ({ ...post, cooked })));
  const warehouse = collecting(forum);
  const { db, scored } = scoring(warehouse);
  await warehouse.collect();
  expect(await scored()).toEqual(['en neutral']);
  db.run('UPDATE posts SET code = NULL');
  expect(await scored()).toEqual(['en negative']);
  reparseSource(sourceFrom('forum', sourceAt(forum), 'UTC'), db, recordingLog(), { dryRun: false });
  expect(await scored()).toEqual(['en neutral']);
});

test('the marks of code last as long as the text that they are in', async () => {
  const { db, store } = scoring();
  const code = () => db.one('SELECT code FROM posts').code;
  const load = (post) => db.inBulk(async () => new ImportPosts(db, importSource(db, 'forum'), 0).inBatch(['0'], (write) => write({ id: '0', ...post })));
  store([{ text: 'run make', code: [[4, 8]] }]);
  store([{ author: 'ann' }]);
  await load({ text: 'run make', lang: 'en' });
  expect(code()).toBe('[[4,8]]');
  await load({ text: 'run away' });
  expect(code()).toBeNull();
});
