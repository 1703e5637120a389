import type { Custody } from '../model/custody.js';
import type { Db } from './database.js';

export function sqliteCustody(db: Db): Custody {
  void db;
  return { followedSources: async () => [] };
}
