// Makes the shipped models: node scripts/train-sentiment.js DATA_FOLDER [LANG…]. docs/sentiment.md says what the folder holds.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const [folder, ...asked] = process.argv.slice(2);
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const data = (name) => resolve(folder ?? '', `${name}.gz`);

const RECIPES = {
  en: {
    files: [1, 2, 3, 4].map((part) => data(`sentiment140-train-${part}.csv`)).concat(data('goemotions-train.csv'), data('umsab-en-train.csv'), own('training/en-sentences.csv')),
    words: [data('lexicon-vader-en.txt'), own('training/en-opinions.tsv'), own('training/emoji.tsv')],
  },
  fr: {
    files: [data('umsab-fr-train.csv'), own('training/fr-sentences.csv')],
    words: [own('training/fr-opinions.tsv'), own('training/fr-events.tsv'), own('training/emoji.tsv')],
  },
  pt: {
    files: [data('umsab-pt-train.csv'), data('afrisenti-pt-train.csv'), own('training/pt-sentences.csv')],
    words: [data('lexicon-leia-pt.txt'), own('training/pt-opinions.tsv'), own('training/emoji.tsv')],
  },
};

if (!folder || asked.some((lang) => !(lang in RECIPES))) {
  console.error('Usage: node scripts/train-sentiment.js DATA_FOLDER [en] [fr] [pt]');
  process.exit(2);
}
for (const lang of asked.length ? asked : Object.keys(RECIPES)) {
  const { files, words } = RECIPES[lang];
  const options = ['--lang', lang, '--out', own(`data/sentiment/${lang}.model`), ...words.flatMap((file) => ['--words', file])];
  if (spawnSync(process.execPath, [own('bin/boucle.js'), 'sentiment', 'train', ...files, ...options], { stdio: 'inherit' }).status !== 0) process.exit(1);
}
