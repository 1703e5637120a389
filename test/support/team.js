import { createRunner } from '../../src/cli/run-command.ts';
import { deliveryStore } from '../../src/cli/threads/delivery-store.ts';
import { createSay } from '../../src/i18n/index.ts';
import { Deliveries } from '../../src/jobs/deliveries.ts';
import { emptyResult } from '../../src/model/source.ts';
import { writeBatch } from '../../src/warehouse/batch.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { caughtUp } from './analysed.js';
import { readCsv, recordingLog } from './helpers.js';
import { newWarehouse } from './warehouse.js';

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
export const IN_SLACK = { venue: 'slack', channel: 'C1', user: 'U1' };
export const textOf = ({ title, sentence, sections, notes }) =>
  [title, sentence, ...notes, ...sections.flatMap((section) => [section.title, section.sentence, ...(section.rows ?? []).map(({ label, value, url }) => `${label}: ${value} ${url}`)])].filter(Boolean).join('\n');

/** A warehouse with one followed source, its commands and its deliveries, all on the test's clock. */
export function team(settings = {}) {
  const { db, warehouse } = newWarehouse();
  const config = { zone: 'Europe/Paris', sources: [{ name: 'forum' }], lookups: [], digests: [], ...settings };
  const log = recordingLog();
  const runner = createRunner({ config, warehouse, log });
  const runCommand = (call, caller) => runner({ ...call, tablesOnly: true }, caller, { analysed: async () => {} });
  const ask = (line, call = { from: IN_SLACK }, isAdmin = true) => runCommand({ line, ...call }, { isAdmin: async () => isAdmin, progress: async () => {} });
  const store = deliveryStore(config, db);
  const sent = [];
  const outlet = { post: async (channel, message) => void sent.push({ channel, ...message }) };
  let lastId = 0;

  /** Stores posts, `{ time, by, text, topic, title, score }`, as no run of the source does. Each is its own topic unless it names one. */
  function put(posts, name = 'forum') {
    const source = new SourceStore(db, { name });
    const entries = posts.map(({ time = Date.now(), by = 'ann', text = 'Words', topic, title, score }) => {
      const id = String(++lastId);
      return { id, time, author: by, text, topicId: topic ?? id, opening: topic === undefined, url: `https://forum.example/p/${id}`, title, score };
    });
    const topics = entries.filter(({ opening }) => opening).map(({ id, title = `Topic ${id}` }) => ({ id, title }));
    const sourceId = db.one('SELECT id FROM sources WHERE name = ?', name).id;
    writeBatch(db, sourceId, { topics, posts: entries }, { now: Date.now() });
    source.update({ cutoff: 0, completeFrom: 0 });
    for (const { id, score } of entries) if (score !== undefined) db.run("INSERT INTO scores SELECT id, 'en', ? FROM posts WHERE source_id = ? AND key = ?", score, sourceId, id);
    return entries.map(({ id }) => id);
  }

  return {
    db, warehouse, config, log, store, sent, ask, runCommand, put,
    csv: async (line, call) => readCsv((await ask(line, call)).files[0].data),
    /** One run of a source, which stores these posts or fails. */
    collect(posts = [], { name = 'forum', error, analysed = true } = {}) {
      return db.transaction(() => {
        const source = new SourceStore(db, { name });
        const run = source.startRun('schedule', Date.now());
        const ids = put(posts, name);
        source.updateRun(run, { ...emptyResult(name), ...(error && { outcome: 'failed', error }) }, Date.now(), true);
        if (analysed) caughtUp(db);
        return ids;
      });
    },
    start: (parts) =>
      new Deliveries(config.digests, { outbox: store, outlets: { slack: outlet, console: outlet }, collection: { freshSince: async () => {} }, runCommand, zone: config.zone, say: createSay(config.zone), log, ...parts }),
  };
}

/** Moves the fake clock, and wakes the deliveries at each step. */
export async function runFor(vi, deliveries, ms, stepMs = 5 * SECOND) {
  for (let left = ms; left > 0; left -= stepMs) {
    await deliveries.tick();
    await vi.advanceTimersByTimeAsync(stepMs);
  }
}
