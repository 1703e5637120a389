import { createCollector } from '../collect/collector.js';
import { PoliteClient, userAgent } from '../collect/http.js';
import type { Log } from '../model/log.js';
import type { Collector } from '../model/source.js';
import type { Db } from '../warehouse/database.js';
import type { Config } from './config.js';
import { secretsIn } from './secrets.js';
import { withMastodonToken } from './source-config.js';
import { VERSION } from './version.js';

export function collectorFor({ sources, warehouse, contact, folder }: Config, db: Db, log: Log, { inSlices }: { inSlices: boolean }): Collector {
  return createCollector({ sources: withMastodonToken(sources), db, warehouseFile: warehouse, http: new PoliteClient(userAgent(VERSION, contact)), log, secret: (name) => secretsIn(folder)(name), inSlices });
}
