import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../src/warehouse/migrations.ts';
import { shape } from '../support/grouped.js';
import { readCsv, readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';

const TITLES = ['Les pigeons sont des drones', '[ALERTE] les pigeons sont des DRONES', 'Votre avis sur Lyon ?', 'L3s p1g30ns sont des drones', 'Votre avis sur le café ?'];

async function imported(config = {}) {
  const boucle = install(config);
  writeFileSync(join(boucle.folder, 'posts.csv'), ['time,author,topic_id,topic,text', ...TITLES.map((title, at) => `2024-03-0${at + 1},user${at},${at},${title},Bonjour`)].join('\n'));
  expect(await boucle.run('import', 'posts.csv', '--source', 'forum')).toMatchObject({ code: 0 });
  return boucle;
}

const loopsIn = async ({ run }) => readCsv((await run('ask', 'loops period:all', '--csv')).stdout).slice(1).map((row) => row.slice(0, 7).join('|'));

test('loops are stored by the time that an import exits', async () => {
  const boucle = await imported();
  const db = new Database(join(boucle.folder, 'data/boucle.db'), { readonly: true });
  expect(shape(db.prepare('SELECT loop_id FROM groupings ORDER BY topic_id').pluck().all())).toBe('aabac');
  db.close();
  expect(await loopsIn(boucle)).toEqual(['Les pigeons sont des drones|3|3|3|2024-03-01|2024-03-04|1.5']);
});

test.each([
  ['the config', () => ({ known: [{ name: 'Opinions', patterns: ['avis sur*', 'alerte'] }] }), 'Opinions'],
  ['a JSON file', (write) => ({ file: write('["avis sur*", {"name": "Birds", "patterns": "pigeons*drones"}]') }), 'Birds'],
  ['a file of lines in Windows-1252', (write) => ({ file: write(Buffer.from('[ALERTE] grève\r\npigeons*drônes\r\n', 'latin1')) }), 'pigeons … drônes'],
])('patterns added later in %s name a loop at the next report', async (_, keys, name) => {
  const boucle = await imported();
  boucle.configure({ loops: keys((content) => (writeFileSync(join(boucle.folder, 'known'), content), 'known')) });
  expect((await loopsIn(boucle)).map((row) => row.split('|')[0])).toEqual([name]);
});

test.each([
  [{ loops: { file: 'absent.json' } }, /known loops in .*absent\.json/],
  [{ loops: { known: ['*'] } }, /a pattern with some words/],
  [{ sentiment: { positive: 0.4 } }, /"negative" must be below "positive"/],
])('%j is refused with its cause', async (config, message) => {
  expect(await install(config).run('ask', 'loops')).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('a warehouse from before analysis is analysed at its first export', async () => {
  const { folder, run } = install({ warehouse: 'old.db' });
  const db = new Database(join(folder, 'old.db'));
  db.exec(`${MIGRATIONS[0]} PRAGMA application_id = 0x424f5543; PRAGMA user_version = 1; INSERT INTO sources (name) VALUES ('old')`);
  TITLES.forEach((title, at) => db.prepare('INSERT INTO topics (source_id, key, title) VALUES (1, ?, ?)').run(String(at), title));
  db.close();
  expect(shape(readJsonLines((await run('export', 'topics', '--format', 'jsonl')).stdout).map((topic) => topic.loop_id))).toBe('aa-a-');
});
