import type { Subscriptions } from '../model/subscription.js';
import type { Db } from './database.js';

export function sqliteSubscriptions(db: Db): Subscriptions {
  void db;
  return {};
}
