import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const MAY_IMPORT = {
  model: [],
  i18n: ['model'],
  sources: ['model'],
  analysis: ['model'],
  warehouse: ['model'],
  charts: ['model'],
  demo: ['model'],
  collect: ['model', 'sources', 'analysis', 'warehouse'],
  commands: ['model', 'i18n', 'analysis', 'warehouse', 'charts'],
  chat: ['model', 'i18n'],
  jobs: ['model', 'i18n', 'collect', 'warehouse'],
  cli: ['model', 'i18n', 'sources', 'analysis', 'warehouse', 'charts', 'demo', 'collect', 'commands', 'chat', 'jobs'],
};
const ONLY_IN = { 'better-sqlite3': 'warehouse', '@slack/bolt': 'chat', 'discord.js': 'chat', vega: 'charts', 'vega-lite': 'charts', sharp: 'charts' };

const files = ['src', 'commands', 'charts'].flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll('\\', '/')}`)).filter((file) => file.endsWith('.ts'));
const layerOf = (file) => file.replace(/^src\//, '').split('/')[0];
const imports = files.flatMap((file) =>
  ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName: name }) => ({
    file,
    name,
    target: name.startsWith('.') ? posix.join(file, '..', name).replace(/\.js$/, '.ts') : undefined,
  })),
);

test('each folder imports only those that it may', () => {
  const crossing = imports.filter(({ file, target }) => target && layerOf(target) !== layerOf(file));
  expect(crossing.length).toBeGreaterThan(100);
  expect(crossing.filter(({ file, target }) => !MAY_IMPORT[layerOf(file)].includes(layerOf(target)))).toEqual([]);
});

test('SQL, chat and drawing libraries each stay in their folder', () => {
  expect(imports.filter(({ file, name }) => name in ONLY_IN && ONLY_IN[name] !== layerOf(file))).toEqual([]);
});

test('no import goes round in a circle', () => {
  // Files that import none of those left are taken away until only circles remain.
  let left = files;
  for (let count = Infinity; left.length < count; ) {
    count = left.length;
    const pending = new Set(left);
    left = left.filter((one) => imports.some(({ file, target }) => file === one && pending.has(target)));
  }
  expect(left).toEqual([]);
});
