import type { Say } from '../i18n/index.js';
import type { Collection } from '../jobs/collection.js';
import { startDigests } from '../jobs/digest.js';
import type { RunCommand } from '../model/command.js';
import type { Outlet, Venue } from '../model/delivery.js';
import type { Log } from '../model/log.js';
import type { Jobs } from '../model/source.js';
import type { Config } from './config.js';
import type { DeliveryStore } from './threads/delivery-store.js';

export interface DeliveryParts extends Pick<Jobs, 'analysed'> {
  store: DeliveryStore;
  outlets: Partial<Record<Venue, Outlet>>;
  collection: Pick<Collection, 'freshSince'>;
  runCommand: RunCommand;
  say: Say;
  log: Log;
}

/** All that the bot sends unasked. */
export function startDeliveries(config: Config, { store, outlets, collection, runCommand, log }: DeliveryParts): Promise<{ stop(): Promise<void> }> {
  return startDigests(config.digests, { outbox: store, outlets, collection, runCommand, zone: config.zone, log });
}
