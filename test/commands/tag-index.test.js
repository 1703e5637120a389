import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { toPlain } from '../../src/chat/discord/message.ts';
import { discordCommands } from '../../src/chat/discord/registration.ts';
import { slackManifest } from '../../src/chat/slack/manifest.ts';
import { createRunner } from '../../src/cli/run-command.ts';
import { createSay } from '../../src/i18n/index.ts';
import { emptyResult } from '../../src/model/source.ts';
import { matching } from '../../src/warehouse/filter.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { readCsv, readJsonLines, recordingLog } from '../support/helpers.js';
import { newWarehouse } from '../support/warehouse.js';

const NOW = Date.parse('2024-05-15T10:00:00Z');
const post = (id, day, more) => ({ id, time: Date.parse(`2024-${day}T12:00Z`), author: 'Zoé', ...more });
const documents = (entries) => ({
  topics: entries.map(([title], id) => ({ id: String(id), title, url: `https://example.org/${id}` })),
  posts: entries.map(([, ...tags], id) => ({ id: String(id), topicId: String(id), tags })),
});
const SOURCES = {
  book: documents([['Pixie', 'Sleep ', 'fly'], ['Imp', 'fly', 'pâte'], ['Imp', 'FLY', 'pate'], ['=Hag', 'sleep'], ['Lemure']]),
  forum: {
    topics: [{ id: '1', title: 'Wings', tags: ['Fly'] }, { id: '2', title: 'Old', tags: ['old'] }],
    posts: [post('1', '05-14', { topicId: '1', tags: ['fly'] }), post('2', '05-13', { topicId: '1', tags: ['Deep  Sea'] }), post('3', '01-01', { topicId: '2' })],
  },
  file: { posts: [post('1', '05-14', { text: 'First\nwords', tags: ['news'] }), post('2', '05-14', { tags: ['news'] })] },
  huge: documents(Array.from({ length: 2000 }, (_, index) => [`Creature ${index}`, `spell ${index}`])),
};

/** Asks a warehouse that holds some of SOURCES. `file` is imported, and is not in the config. */
function asking(...names) {
  const { db, warehouse } = newWarehouse();
  for (const name of names) {
    const store = new SourceStore(db, { name });
    store.transaction(() => store.write('page', SOURCES[name], { url: 'http://127.0.0.1/', fetchedAt: NOW, contentType: null, bytes: Buffer.alloc(0) }, 0));
    if (name !== 'file') store.update({ url: 'https://example.org/', cutoff: 0, completeFrom: 0 });
    store.updateRun(store.startRun(name === 'file' ? 'import' : 'scrape', NOW), emptyResult(name), NOW, true);
  }
  const run = createRunner({ config: { zone: 'UTC', sources: names.filter((name) => name !== 'file').map((name) => ({ name })) }, warehouse, log: recordingLog() });
  const ask = (line, call) => run({ line, at: NOW, tablesOnly: true, ...call }, { isAdmin: async () => true, progress: async () => {} }, { analysed: async () => {} });
  return { db, ask, csv: async (line) => readCsv((await ask(line)).files[0].data).map((row) => row.join('|')) };
}
const records = ({ files }) => readJsonLines(Buffer.from(files[1].data).toString());

describe('index', () => {
  test('merges spellings but not accents or namesakes, and keeps a title from being a formula', async () => {
    const { ask, csv } = asking('book');
    expect(await csv('index')).toEqual(['tag|count|topics', 'fly|3|Imp; Imp; Pixie', "sleep|2|'=Hag; Pixie", 'pate|1|Imp', 'pâte|1|Imp']);
    const message = await ask('index limit:1');
    expect(message.sentence).toBe('“fly” is the most frequent tag, in 3 topics. The index holds 4 tags over 4 topics. This report covers 5 undated documents.');
    expect(records(message)).toEqual([{ tag: 'fly', count: 3, topics: ['Imp', 'Imp', 'Pixie'] }]);
  });

  test('lists one tag, with links', async () => {
    const { ask, csv } = asking('book');
    expect([await csv('index tag:PÂTE'), await csv('index flý')].map((rows) => rows.slice(1))).toEqual([['pâte|1|Imp'], ['fly|3|Imp; Imp; Pixie']]);
    expect((await ask('index sleep')).sections[0].rows).toMatchObject([{ label: '=Hag', url: 'https://example.org/3' }, { label: 'Pixie', url: 'https://example.org/0' }]);
    expect((await ask('index tag:slep')).sentence).toMatch(/Did you mean "sleep ?"/i);
  });

  test("counts a forum's topic once, by its own tags and its posts', within the period", async () => {
    const { csv } = asking('forum');
    expect(await csv('index')).toEqual(['tag|count|topics', 'deep sea|1|Wings', 'fly|1|Wings']);
    expect(await csv('index period:all')).toContain('old|1|Old');
  });

  test('counts each post that is in no topic', async () => {
    expect(await asking('file').csv('index')).toContain('news|2|#2; First words');
  });

  test('fits both files within a size limit', async () => {
    const { files, notes } = await asking('huge').ask('index limit:all', { limits: { count: 10, bytesEach: 8000, bytesTotal: 1e6 } });
    expect(files.map(({ name, data }) => [name, data.length <= 8000])).toEqual([['index.csv.zip', true], ['index.jsonl.zip', true]]);
    expect(readJsonLines(Buffer.from(unzipSync(files[1].data)['index.jsonl']).toString())[0].tag).toBe('spell 0');
    expect(notes.join()).toMatch(/index.jsonl is cut to its first [\d,]+ rows of 2,000/);
  });

  test('is under /boucle-data on Discord, and under both names on Slack', async () => {
    const holders = discordCommands(COMMANDS, true, createSay('UTC')).filter(({ options }) => options.some(({ name }) => name === 'index'));
    expect(holders.map(({ name }) => name)).toEqual(['boucle-data']);
    const slashes = slackManifest(COMMANDS).features.slash_commands.filter(({ usage_hint }) => usage_hint.includes('index'));
    expect(slashes.map(({ command }) => command)).toEqual(['/boucle', '/boucle-data']);
    expect(await asking('book').csv('/boucle-data index 1')).toHaveLength(2);
    expect(toPlain(await asking('book').ask('top-users'), createSay('UTC')).content).toContain('`/boucle-data index`');
  });
});

test('any table can be had as JSON lines', async () => {
  expect(records(await asking('forum').ask('top-users', { jsonLines: true }))).toEqual([{ user: 'Zoé', posts: 2 }]);
});

describe('undated documents', () => {
  test('count beside the default period, and not in one that is typed', async () => {
    const { ask, csv } = asking('book', 'forum');
    expect((await csv('index'))[1]).toBe('fly|4|Imp; Imp; Pixie; Wings|book; forum');
    expect(await csv('index 30d')).toContain('fly|1|Wings|forum');
    expect((await ask('index 30d')).sentence).toContain('leaves out 5 documents with no date');
    expect(await csv('top-topics')).toHaveLength(1 + 5 + 1);
  });

  test('take no part in the comparison with the period before', async () => {
    expect((await asking('book', 'forum').ask('top-topics')).sentence).toContain('wrote 2 posts, against none at the same point of the period before. This report covers 5 undated documents.');
  });

  test.each(['top-users', 'forum-trend', 'forum-trend all', 'digest', 'digest all', 'index 2024'])('are left out of %s, which says so', async (line) => {
    const { outcome, sentence, sections, notes, files } = await asking('book').ask(line);
    expect({ outcome, sentence, sections, notes }).toEqual({ outcome: 'ok', sentence: 'This report leaves out 5 documents with no date or author.', sections: [], notes: [] });
    expect(readCsv(files[0].data)).toHaveLength(1);
  });

  test('are counted by status', async () => {
    expect((await asking('book').csv('status'))[1]).toMatch(/^book\|5\|5\|0\|/);
  });

  test('leave both ranges on the covering index', () => {
    const { sql, values } = matching({ span: { start: 0, end: 1 }, undated: true, source: 'book' }, 'p.topic_id');
    const plan = asking('book').db.all(`EXPLAIN QUERY PLAN ${sql}`, values).map(({ detail }) => detail);
    expect(plan.filter((step) => step.startsWith('SEARCH p USING COVERING INDEX posts_by_time'))).toHaveLength(2);
  });
});

test('an imported source has no back-fill to wait for, and may have no topics', async () => {
  const { ask } = asking('file');
  expect((await ask('status')).sections[0].rows).toEqual(expect.arrayContaining([{ label: 'Last import', value: '15 May 2024, 10:00' }, { label: 'Back-fill', value: 'none: it is imported from files' }]));
  expect(await ask('top-topics all')).toMatchObject({ sentence: 'No post is in a topic. 1 member wrote 2 posts.', notes: [] });
});
