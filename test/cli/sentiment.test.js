import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';

const THINGS = ['Das Wetter', 'Das Essen', 'Der Film', 'Die Musik', 'Das Spiel', 'Die Reise'];
const GERMAN = `label,text\n${THINGS.map((thing) => `1,${thing} ist wirklich wunderbar\n0,${thing} ist leider schrecklich\n`).join('')}`;

function installed(files) {
  const boucle = install();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(boucle.folder, name), content);
  return boucle;
}

test('a model that is trained with no options is tested, and scores the stored posts', async () => {
  const { run, folder } = installed({ 'de.csv': GERMAN, 'posts.csv': 'time,author,text\n2024-01-01,ann,Das neue Buch ist leider schrecklich\n' });
  const exported = async () => readJsonLines((await run('export', 'posts', '--format', 'jsonl')).stdout);
  await run('import', 'posts.csv', '--source', 'forum');
  expect(await exported()).toMatchObject([{ lang: 'de', prob_pos: null, sentiment: null }]);
  expect(await run('sentiment', 'eval', 'de.csv')).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no model for "de"') });

  expect(await run('sentiment', 'train', 'de.csv')).toMatchObject({ code: 0, stderr: expect.stringContaining('6 positive (label 1), 6 negative (label 0)') });
  expect(existsSync(join(folder, 'data/models/de.model'))).toBe(true);
  expect((await run('sentiment', 'eval', 'de.csv')).stdout).toBe('language: de\nrows: 12\naccuracy: 1.0000\nAUC: 1.0000\nmacro-F1: 1.0000\n');
  expect(await exported()).toMatchObject([{ lang: 'de', sentiment: 'negative' }]);
});

test('a few rows that take the place of a model bring a warning', async () => {
  const { run } = installed({ 'few.csv': 'label,text\npositive,What a lovely day\nnegative,What an awful day\n' });
  expect(await run('sentiment', 'train', 'few.csv', '--lang', 'en')).toMatchObject({ code: 0, stderr: expect.stringMatching(/only 2 rows .* takes the place of the shipped one/) });
  expect((await run('sentiment', 'train', 'few.csv', '--lang', 'en')).stderr).toContain('has overwritten your earlier one');
});

test('--out and --model leave the models in use alone', async () => {
  const { run, folder } = installed({ 'de.csv': GERMAN });
  await run('sentiment', 'train', 'de.csv', '--out', 'mine.model', '--seed', '7');
  expect(existsSync(join(folder, 'data'))).toBe(false);
  expect((await run('sentiment', 'eval', 'de.csv', '--model', 'mine.model')).stdout).toContain('accuracy: 1.0000');
  writeFileSync(join(folder, 'mine.model'), readFileSync(join(folder, 'mine.model')).subarray(0, 200));
  expect(await run('sentiment', 'eval', 'de.csv', '--model', 'mine.model')).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('mine.model: it is truncated or damaged') });
});

test.each([
  [['train', 'de.csv', '--seed', 'x'], 2, '--seed takes a whole number'],
  [['train', 'de.csv', '--lang', '../x'], 2, '--lang takes a language code'],
  [['train', 'de.csv', '--words', 'de.csv'], 1, 'no line of it is a word, a tab and a score'],
  [['train', 'happy.csv'], 1, 'have no negative one'],
  [['train', 'de.csv', 'happy.csv', '--out', 'x'], 2, 'seem to be in de and en'],
  [['eval', 'nothing.csv'], 1, 'Cannot read nothing.csv: there is no such file'],
])('sentiment %j exits with %i', async (args, code, message) => {
  const { run } = installed({ 'de.csv': GERMAN, 'happy.csv': 'label,text\npositive,What a lovely day we are having\n' });
  expect(await run('sentiment', ...args)).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(message) });
});
