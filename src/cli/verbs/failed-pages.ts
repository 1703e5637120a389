import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { iso } from '../../model/time.js';
import { failedPages } from '../../warehouse/archive.js';
import { openDatabase } from '../../warehouse/database.js';
import { fileName } from '../attachments.js';
import type { Config } from '../config.js';

/** Lists the pages that could not be read, as JSON lines, and saves their bodies if given a folder. */
export function listFailedPages(config: Config, out: string | undefined): number {
  const db = openDatabase(config.warehouse);
  const taken = new Set<string>();
  if (out) mkdirSync(out, { recursive: true });
  for (const { source, url, fetchedAt, contentType, error, bytes } of failedPages(db)) {
    const file = out && join(out, fileName(url, contentType?.includes('json') ? 'json' : 'html', taken));
    if (file) writeFileSync(file, bytes);
    console.log(JSON.stringify({ source, url, time: iso(fetchedAt), error, file }));
  }
  db.close();
  return 0;
}
