import { isDeepStrictEqual } from 'node:util';
import { createRunner } from '../../../dist/src/cli/run-command.js';
import { openDatabase } from '../../../dist/src/warehouse/database.js';
import { sqliteWarehouse } from '../../../dist/src/warehouse/queries.js';
import { allChanges, allPosts, allTopics } from '../../../dist/src/warehouse/records.js';
import { rejectedRows } from '../../../dist/src/warehouse/rejected.js';
import { readCsv, recordingLog } from '../helpers.js';

const ASKED_AT = Date.parse('2024-06-01T00:00:00Z');
const REPORTS = [
  'top-users period:all limit:all',
  'top-users period:2024-01-10..2024-02-20 forum:Ovens limit:all',
  'top-topics period:all limit:all',
  'forum-trend period:all by:day',
  'forum-trend period:all by:month',
  'search flour period:all limit:all',
  'sentiment period:all',
];

const lines = (records) => [...records].map((record) => JSON.stringify(record)).sort();
const without = (keys) => (record) => Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

/** Which topics are together, whatever the group's id. */
function groups(topics, key) {
  const members = new Map();
  for (const topic of topics) if (topic[key] !== null) members.set(topic[key], [...(members.get(topic[key]) ?? []), topic.topic_id]);
  return lines([...members.values()].map((ids) => ids.sort()));
}

/** What a user can see of a warehouse, as lists of lines by name. It analyses nothing, so work that the program left undone shows. */
export async function snapshot(file) {
  const db = openDatabase(file);
  try {
    const topics = [...allTopics(db)];
    const seen = {
      integrity_check: db.all('PRAGMA integrity_check').map((row) => row.integrity_check),
      foreign_key_check: lines(db.all('PRAGMA foreign_key_check')),
      posts: lines(allPosts(db, { deleted: true })),
      topics: lines(topics.map(without(['loop_id', 'subject_id']))),
      changes: lines([...allChanges(db)].map(without(['time']))),
      rejected: lines([...rejectedRows(db)].map(({ line, reason, raw }) => ({ line, reason, raw }))),
      loops: groups(topics, 'loop_id'),
      subjects: groups(topics, 'subject_id'),
    };
    const run = createRunner({ config: { zone: 'UTC', sources: [] }, warehouse: sqliteWarehouse(db), log: recordingLog() });
    for (const line of REPORTS) {
      const { outcome, sentence, files } = await run({ line, at: ASKED_AT, tablesOnly: true }, { isAdmin: async () => true, progress: async () => {} }, { analysed: async () => {} });
      seen[line] = outcome === 'ok' ? files.flatMap(({ data }) => readCsv(data).map((row) => row.join('|'))) : [`${outcome}: ${sentence}`];
    }
    return seen;
  } finally {
    db.close();
  }
}

/** Fails where an unbroken run left too little for a comparison to mean anything. */
export function checkSubstance(seen, posts) {
  const empty = ['topics', 'subjects', ...REPORTS].filter((name) => seen[name].length < 2);
  if (empty.length) throw new Error(`The unbroken run has nothing in: ${empty.map((name) => `${name} (${seen[name]})`).join(', ')}`);
  if (seen.posts.length !== posts) throw new Error(`The unbroken run stored ${seen.posts.length} posts of ${posts}`);
  if (seen.integrity_check.join() !== 'ok' || seen.foreign_key_check.length) throw new Error('The unbroken run left a damaged warehouse');
}

/** For each part that differs, its first line that does. */
export function differences(expected, found) {
  return Object.keys(expected).filter((part) => !isDeepStrictEqual(expected[part], found[part])).map((part) => {
    const at = [...expected[part], undefined].findIndex((line, index) => line !== found[part][index]);
    return { part, expected: expected[part][at]?.slice(0, 400), found: found[part][at]?.slice(0, 400) };
  });
}
