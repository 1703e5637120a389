import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { sourceFrom } from '../../src/cli/config.ts';
import { PoliteClient } from '../../src/collect/http.ts';
import { runSource } from '../../src/collect/run.ts';
import { failedPages } from '../../src/warehouse/archive.ts';
import { openDatabase } from '../../src/warehouse/database.ts';
import { sqliteWarehouse } from '../../src/warehouse/queries.ts';
import { allChanges, allPosts, allTopics } from '../../src/warehouse/records.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { recordingLog, tempFolder } from './helpers.js';
import { sourceAt } from './program.js';

export function newWarehouse() {
  const file = join(tempFolder(), 'test.db');
  const db = openDatabase(file);
  onTestFinished(() => db.close());
  return {
    file,
    db,
    warehouse: sqliteWarehouse(db),
    posts: ({ deleted = false } = {}) => [...allPosts(db, { deleted })],
    topics: () => [...allTopics(db)],
    changes: () => [...allChanges(db)],
    failedPages: () => [...failedPages(db)],
  };
}

/** A new warehouse, and `collect` to crawl the site into it. `keys` are a source's keys in the config. */
export function collecting(site, keys = {}) {
  const stored = newWarehouse();
  async function collect({ trigger = 'scrape', full, slice, signal = new AbortController().signal, ...changed } = {}) {
    const source = sourceFrom('forum', sourceAt(site, { ...keys, ...changed }), 'UTC');
    const http = new PoliteClient('Boucle/test', { firstBackoffMs: 1 });
    site.requests.length = 0;
    // Runs are told apart by the millisecond.
    await sleep(2);
    return runSource({ source, store: new SourceStore(stored.db, source), http, log: recordingLog(), signal, slice }, { trigger, full });
  }
  return { ...stored, collect, status: async () => (await stored.warehouse.sources())[0] };
}

/** Makes the recheck due at every run. */
export const ALWAYS_RECHECK = { recheck: { every: '0.001ms' } };
