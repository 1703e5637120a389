import type { Outbox } from '../../model/delivery.js';
import type { Db } from '../../warehouse/database.js';
import { sqliteOutbox } from '../../warehouse/outbox.js';
import type { Config } from '../config.js';

/** What deliveries need of the warehouse. The collecting thread serves it. */
export type DeliveryStore = Outbox;

export function deliveryStore(config: Config, db: Db): DeliveryStore {
  void config;
  return sqliteOutbox(db);
}
