import type { Stage } from '../model/analysis.js';
import type { Db } from '../warehouse/database.js';
import { giveWay } from '../warehouse/give-way.js';
import { countUnindexed, indexAdded, indexChanged } from '../warehouse/search-index.js';

/** Keeps the search index. It comes after expiry, so that a text that is too old on arrival is never indexed. */
export function indexingStage(db: Db): Stage {
  return {
    isBehind: () => countUnindexed(db) > 0,
    async step() {
      const startedAt = performance.now();
      if (indexChanged(db)) await giveWay(startedAt);
      else indexAdded(db);
    },
    describe: () => `indexing posts for search: ${countUnindexed(db).toLocaleString('en')} left`,
  };
}
