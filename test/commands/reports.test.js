import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { createRunner } from '../../src/cli/run-command.ts';
import { emptyResult } from '../../src/model/source.ts';
import { indexAdded } from '../../src/warehouse/search-index.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { caughtUp } from '../support/analysed.js';
import { readCsv, recordingLog } from '../support/helpers.js';
import { newWarehouse } from '../support/warehouse.js';

const NOW = Date.parse('2024-05-15T10:00:00Z');
const TOPICS = [
  { id: '1', title: 'Same title', forumId: 'a', tags: ['Régle'] },
  { id: '2', title: 'Same title', forumId: 'b' },
  { id: '3', title: 'Another', forumId: 'b' },
];
const POSTS = [
  ['2024-05-02T10:00Z', 'Zoé', '1'],
  ['2024-05-08T11:00Z', 'Zoé', '1'],
  ['2024-05-12T21:59Z', 'bob', '1', 'fr'],
  // Monday 13 May in Paris, and still Sunday in UTC.
  ['2024-05-12T22:00Z', 'Émile', '2', 'fr'],
  ['2024-05-14T08:00Z', 'Zoé', '2'],
  ['2024-05-14T09:00Z', 'Zoé', '3'],
];

/** Asks, as of NOW in Paris, a warehouse that holds POSTS once for each of `sources`. */
function asking({ sources = ['main'], stored = {}, queued = [], ...config } = {}) {
  const { db, warehouse } = newWarehouse();
  for (const name of sources) {
    const store = new SourceStore(db, { name });
    const posts = POSTS.map(([time, author, topicId, lang], index) => ({ id: String(index), time: Date.parse(time), author, topicId, lang, text: 'Same words', opening: POSTS.findIndex((post) => post[2] === topicId) === index }));
    const forums = [{ id: 'a', name: 'Análises' }, { id: 'b', name: 'Off topic' }];
    store.write('page', { forums, topics: TOPICS, posts }, { url: 'http://127.0.0.1/', fetchedAt: NOW, contentType: null, bytes: Buffer.alloc(0) }, 0);
    store.update({ cutoff: 0, completeFrom: 0, ...stored });
    for (const task of queued) store.frontier.add(task);
    store.updateRun(store.startRun('scrape', NOW), emptyResult(name), NOW, true);
  }
  caughtUp(db);
  db.transaction(() => indexAdded(db));
  const run = createRunner({ config: { zone: 'Europe/Paris', sources: sources.map((name) => ({ name })), ...config }, warehouse, log: recordingLog() });
  const jobs = { analysed: async () => undefined, wouldJoin: async () => false, rescrape: async (name) => emptyResult(name) };
  const ask = (line, call) => run({ line, at: NOW, tablesOnly: true, ...call }, { isAdmin: async () => true, progress: async () => {} }, jobs);
  return { ask, csv: async (line) => readCsv((await ask(line)).files[0].data).map((row) => row.join('|')) };
}

test('ties go by name, without case or accents', async () => {
  expect(await asking().csv('top-users')).toEqual(['user|posts', 'Zoé|4', 'bob|1', 'Émile|1']);
});

test('two topics with one title stay two', async () => {
  expect(await asking().csv('top-topics')).toEqual(['topic|posts|url', 'Same title|3|', 'Same title|2|', 'Another|1|']);
});

test.each([
  ['top-users 7d 1', ['Zoé|2']],
  ['top-users 1 yesterday', ['Zoé|2']],
  ['top-users 2024-05-13', ['Émile|1']],
  ['top-users forum:analises', ['Zoé|2', 'bob|1']],
  ['top-users forum:"OFF TOPIC" user:@emile', ['Émile|1']],
  ['top-users lang:FR', ['bob|1', 'Émile|1']],
  ['top-users tag:regle period:7d', ['bob|1']],
])('%s counts the right posts', async (line, rows) => {
  expect((await asking().csv(line)).slice(1)).toEqual(rows);
});

test('forum-trend cuts weeks and days in the zone, and fills the empty ones', async () => {
  const { csv } = asking();
  expect(await csv('forum-trend 2024-04-22..2024-05-31 by:week')).toEqual(['period|Análises|Off topic', '2024-04-22|0|0', '2024-04-29|1|0', '2024-05-06|2|0', '2024-05-13|0|3']);
  expect(await csv('forum-trend 4d')).toEqual(['period|Off topic|Análises', '2024-05-12|0|1', '2024-05-13|1|0', '2024-05-14|2|0', '2024-05-15|0|0']);
});

describe('the sentence', () => {
  test('compares an unfinished period with the same part of the one before', async () => {
    expect((await asking().ask('top-users 7d')).sentence).toBe('Zoé leads with 2 posts (50% of all). 3 members in 3 topics wrote 4 posts, up 300% from 1 at the same point of the period before.');
  });

  test('makes no comparison with history that is not collected, and a note says so', async () => {
    const { sentence, notes } = await asking({ stored: { completeFrom: Date.parse('2024-05-10T10:00Z') } }).ask('top-users 7d');
    expect(sentence).toContain('there is no comparison');
    expect(notes).toEqual(['The history of main is still being collected. Counts before 10 May 2024, 12:00 may be too low.']);
  });

  test('has a note while recent posts are still queued', async () => {
    const queued = { key: 'k', path: 'p', lane: 'fresh', time: Date.parse('2024-05-14T10:00Z'), step: {} };
    const { ask } = asking({ queued: [queued] });
    expect((await ask('top-users 7d')).notes).toEqual(['Recent posts of main are still being collected, so counts may be too low.']);
    expect((await ask('top-users today')).notes).toEqual([]);
  });

  test('of an empty period names the dates that hold posts', async () => {
    expect(await asking().ask('top-topics 2022')).toMatchObject({
      outcome: 'ok',
      sentence: 'No posts for 1 Jan – 31 Dec 2022. The stored posts are dated 2 – 14 May 2024.',
      followUps: ['top-topics period:2024-05', 'top-topics period:all'],
    });
  });
});

describe('with several sources', () => {
  const sources = ['main', 'other'];

  test('members stay apart, and each row shows its source', async () => {
    expect(await asking({ sources }).csv('top-users limit:2')).toEqual(['user|posts|source', 'Zoé|4|main', 'Zoé|4|other']);
  });

  test('default_source narrows a report, but not the digest', async () => {
    const { ask, csv } = asking({ sources, defaultSource: 'other' });
    expect(await csv('top-users limit:1')).toEqual(['user|posts', 'Zoé|4']);
    const { sections } = await ask('digest');
    expect(sections.map((section) => section.title)).toEqual(['main', 'Top users (main)', 'Top topics (main)', 'other', 'Top users (other)', 'Top topics (other)']);
  });
});

test.each([
  ['top-usres', 'Unknown command "top-usres". Did you mean "top-users"?'],
  ['top-users perod:7d', 'Unknown option "perod". Did you mean "period"?'],
  ['top-users yesteday', 'Did you mean "yesterday"?'],
  ['top-users 7days', 'Did you mean "7d"?'],
  ['top-users forum:Analise', 'Unknown forum "Analise". Did you mean "Análises"?'],
  ['top-users source:mian', 'Did you mean "main"?'],
  ['top-users limit:0', '"0" is not a limit'],
  ['top-users limit:1 limit:2', '"limit" is given twice'],
  ['forum-trend by:weak', 'Did you mean "week"?'],
  ['forum-trend 1000..2999 by:day', 'Use a shorter period'],
  [`top-users user:"x' OR 1=1 --"`, 'Unknown user'],
  ['top-users constructor:1', 'Unknown option'],
])('%s is answered with its cause', async (line, cause) => {
  expect(await asking().ask(line)).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining(cause) });
});

// Those that set something up are run by test/i18n/replies.test.js and by their own tests.
test.each(COMMANDS.filter(({ name, admin }) => !admin || ['digest', 'rescrape'].includes(name)).flatMap((command) => command.examples))('the example "%s" runs, charts included', async (line) => {
  // The examples name a member of the demo.
  expect(await asking().ask(line.replace('crusty_otter', 'bob'), { tablesOnly: false })).toMatchObject({ outcome: 'ok', notes: [] });
});
