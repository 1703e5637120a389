// The thread that writes: collection and the outbox.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Following } from '../../model/custody.js';
import type { Warehouse } from '../../model/question.js';
import type { Collector, SourceConfig } from '../../model/source.js';
import { openDatabase } from '../../warehouse/database.js';
import { sqliteWarehouse } from '../../warehouse/queries.js';
import { collectorFor } from '../collector.js';
import type { Config } from '../config.js';
import { allSources } from '../followed.js';
import { stderrLog } from '../log.js';
import { serve } from './calls.js';
import { deliveryStore, type DeliveryStore } from './delivery-store.js';

/** `names` is here because autocomplete cannot wait behind a long report, and this thread is free between pages. */
export type Collecting = Collector & Following & DeliveryStore & Pick<Warehouse, 'names'> & { sourcesToCollect(): Promise<SourceConfig[]>; close(): Promise<void> };

const config = workerData as Config;
const db = openDatabase(config.warehouse);
const warehouse = sqliteWarehouse(db);

serve(parentPort as MessagePort, {
  ...collectorFor(config, db, stderrLog({ timed: true }), { inSlices: true }),
  ...deliveryStore(config, db),
  names: (kind, source) => warehouse.names(kind, source),
  sourcesToCollect: async () => allSources(config, db),
  close: async () => db.close(),
} satisfies Collecting);
