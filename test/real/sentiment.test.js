import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { decodeModel } from '../../src/analysis/sentiment/model-format.ts';
import { install } from '../support/program.js';
import { sharedFile } from './shared.js';

const set = (name) => sharedFile(`data/sentiment/${name}.csv.gz`);
const own = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

async function figures(name) {
  const { stdout } = await install().run('sentiment', 'eval', set(name));
  return Object.fromEntries(stdout.trim().split('\n').map((line) => line.split(': ')));
}

test('Sentiment140: accuracy of 0.82 and AUC of 0.90', async () => {
  const { rows, accuracy, AUC } = await figures('sentiment140-dev');
  expect(rows).toBe('50000');
  expect(Number(accuracy)).toBeGreaterThanOrEqual(0.82);
  expect(Number(AUC)).toBeGreaterThanOrEqual(0.9);
});

test.each([['fr', 0.6], ['pt', 0.64], ['en', 0.6]])('UMSAB %s: macro-F1 of %f', async (lang, target) => {
  const found = await figures(`umsab-${lang}-dev`);
  expect(found).toMatchObject({ language: lang, rows: '324' });
  expect(Number(found['macro-F1'])).toBeGreaterThanOrEqual(target);
});

test('the command makes the shipped French model again', async () => {
  const { run, folder } = install();
  const words = ['fr-opinions', 'fr-events', 'emoji'].flatMap((name) => ['--words', own(`training/${name}.tsv`)]);
  await run('sentiment', 'train', set('umsab-fr-train'), own('training/fr-sentences.csv'), ...words);
  const [made, shipped] = [join(folder, 'data/models/fr.model'), own('data/sentiment/fr.model')].map((file) => readFileSync(file));
  expect(decodeModel(made).heads).toHaveLength(3);
  // The first line holds a checksum of the content, which does not depend on the version of zlib.
  expect(made.toString('latin1').split('\n')[0]).toBe(shipped.toString('latin1').split('\n')[0]);
});
