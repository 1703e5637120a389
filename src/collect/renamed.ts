import type { Log } from '../model/log.js';
import type { SourceConfig } from '../model/source.js';
import { isStreamType, selectionOf } from '../model/stream.js';
import { isSameForum } from '../sources/index.js';
import type { Db } from '../warehouse/database.js';
import { renameSource, storedSources } from '../warehouse/source-store.js';

/** A forum that is stored under a name that is no longer in use takes its new one. Collected afresh, it would count twice. */
export function followRenames(sources: SourceConfig[], db: Db, log: Log): void {
  for (const { name, url, stream } of sources) {
    const stored = storedSources(db);
    if (stored.some((one) => one.name === name)) continue;
    const former = stored.find((one) => one.url && isSameForum(one.url, url) && (!isStreamType(one.type) || (one.url === url && one.selection === selectionOf(stream))) && !sources.some((source) => source.name === one.name));
    if (!former) continue;
    renameSource(db, former.name, name);
    log.info(`${name} goes on from what was collected as ${former.name}.`);
  }
}
