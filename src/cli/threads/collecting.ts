// The thread that writes: collection and the outbox.
import { parentPort, type MessagePort } from 'node:worker_threads';
import type { Following } from '../../model/custody.js';
import type { Warehouse } from '../../model/question.js';
import type { Collector, SourceConfig } from '../../model/source.js';
import { hasRoom } from '../../warehouse/guard.js';
import { sqliteWarehouse } from '../../warehouse/queries.js';
import { vitalsOf, type Vitals } from '../../warehouse/vitals.js';
import { collectorFor } from '../collector.js';
import { allSources } from '../followed.js';
import { serve } from './calls.js';
import { deliveryStore, type DeliveryStore } from './delivery-store.js';
import { setUpThread } from './setup.js';

/** `names` is here because autocomplete cannot wait behind a long report, and this thread is free between pages. */
export type Collecting = Collector & Following & DeliveryStore & Pick<Warehouse, 'names'> & {
  sourcesToCollect(): Promise<SourceConfig[]>;
  hasRoom(): Promise<boolean>;
  vitals(): Promise<Vitals>;
  close(): Promise<void>;
};

const { config, db, log } = setUpThread();
const warehouse = sqliteWarehouse(db);

serve(parentPort as MessagePort, {
  ...collectorFor(config, db, log, { inSlices: true }),
  ...deliveryStore(config, db),
  names: (kind, source) => warehouse.names(kind, source),
  sourcesToCollect: async () => allSources(config, db),
  hasRoom: async () => hasRoom(db),
  vitals: async () => vitalsOf(db, Date.now()),
  close: async () => db.close(),
} satisfies Collecting);
