import { createRunner } from '../../src/cli/run-command.ts';
import { writeBatch } from '../../src/warehouse/batch.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { caughtUp } from './analysed.js';
import { readCsv, recordingLog } from './helpers.js';
import { newWarehouse } from './warehouse.js';

/** A whole minute, an hour before the questions are asked. */
export const T0 = Date.parse('2024-05-15T09:00:00Z');
const NOW = T0 + 3_600_000;

function store(db, name, { events, aliases }) {
  const source = new SourceStore(db, { name });
  const topicOf = ({ forum, topic }) => topic && `${forum}/${topic}`;
  const posts = events.map((event, index) => {
    const { s = 0, time = T0 + s * 1000, author, forum, text, lang, tags, ...fields } = event;
    for (const key of ['topic', 'topicTags', 'deleted']) delete fields[key];
    return { id: String(index), time: time ?? undefined, author, topicId: topicOf(event), forumId: forum, text, lang, tags, fields };
  });
  const batch = {
    forums: [...new Set(events.flatMap(({ forum }) => forum ?? []))].map((id) => ({ id, name: id })),
    topics: events.filter(topicOf).map((event) => ({ id: topicOf(event), title: event.topic, forumId: event.forum, tags: event.topicTags })),
    posts,
    deletedPosts: posts.filter((_, index) => events[index].deleted).map(({ id }) => id),
  };
  const { id } = db.one('UPDATE sources SET aliases = ? WHERE name = ? RETURNING id', aliases ? JSON.stringify(aliases) : null, name);
  writeBatch(db, id, batch, { now: NOW, cutoff: -Infinity });
  source.update({ cutoff: 0, completeFrom: 0 });
}

/**
 * A warehouse of events, and the means to ask it. Each source is a list of `{ s, author, forum, topic, text, lang, tags, ...fields }`,
 * where `s` is seconds after T0, or else `{ events, aliases }`.
 */
export function withEvents(sources, config = {}) {
  const stored = newWarehouse();
  const { db, warehouse } = stored;
  db.transaction(() => Object.entries(sources).forEach(([name, source]) => store(db, name, Array.isArray(source) ? { events: source } : source)));
  caughtUp(db);
  const run = createRunner({ config: { zone: 'UTC', sources: [], ...config }, warehouse, log: recordingLog() });
  const jobs = { analysed: async () => {} };
  const ask = (line, call) => run({ line, at: NOW, tablesOnly: true, ...call }, { isAdmin: async () => true, progress: async () => {} }, jobs);
  async function rows(line) {
    const { files, sentence } = await ask(line);
    if (!files[0]) throw new Error(sentence);
    return readCsv(files[0].data);
  }
  async function refusal(line) {
    const { outcome, sentence } = await ask(line);
    if (outcome !== 'usage') throw new Error(`Not refused: ${sentence}`);
    return sentence;
  }
  return { ...stored, jobs, ask, rows, refusal, csv: async (line) => (await rows(line)).map((row) => row.join('|')) };
}
