import cron from 'node-cron';
import type { Say } from '../i18n/index.js';
import type { Collection } from '../jobs/collection.js';
import { Deliveries } from '../jobs/deliveries.js';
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

/** Sends digests, subscriptions and alerts from now on, beginning with any that was missed or left undelivered. */
export async function startDeliveries(config: Config, { store, ...parts }: DeliveryParts): Promise<{ stop(): Promise<void> }> {
  const deliveries = new Deliveries(config.digests, { ...parts, outbox: store, zone: config.zone });
  await deliveries.tick();
  // node-cron only wakes the jobs, and in UTC: each of them knows what is due.
  const task = cron.schedule('* * * * * *', () => deliveries.tick(), { timezone: 'UTC', suppressMissedWarning: true });
  return { stop: async () => void (await Promise.all([deliveries.stop(), task.destroy()])) };
}
