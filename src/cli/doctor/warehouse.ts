import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { about, type Finding } from '../../model/checkup.js';
import { messageOf, storageFaultOf, WAY_OUT } from '../../model/errors.js';
import type { SourceConfig } from '../../model/source.js';
import type { Subscription } from '../../model/subscription.js';
import { bytesOf, freeBytesAt, nearestExisting, realPath } from '../../warehouse/files.js';
import { inspect, verify, type Inspection } from '../../warehouse/inspect.js';
import { sqliteSubscriptions } from '../../warehouse/subscriptions.js';
import { pausedSources } from '../../warehouse/vitals.js';
import type { Config } from '../config.js';
import { allSources } from '../followed.js';

const FREE_BYTES = { least: 50e6, comfortable: 1e9 };
const megabytes = (bytes: number): string => `${(bytes / 1e6).toLocaleString('en', { maximumFractionDigits: 1 })} MB`;

/** What the other checks need of the warehouse. */
export interface Stored {
  sources: SourceConfig[];
  subscriptions: Subscription[];
  paused: Map<string, number>;
}

export function checkRoom(freeBytes: number, warehouseBytes: number): Finding {
  const { ok, warning, problem } = about('Disk');
  const [text, fix] = [`${megabytes(freeBytes)} free`, 'Free some space, move "warehouse:" to a larger disk, or give sources a "keep:".'];
  if (freeBytes < FREE_BYTES.least) return problem(`only ${text}`, fix);
  return freeBytes < Math.max(FREE_BYTES.comfortable, warehouseBytes) ? warning(`only ${text}, which is little for growth or an upgrade`, fix) : ok(text);
}

export function checkDisk(file: string): Finding {
  try {
    for (const path of [file, dirname(realPath(file))]) accessSync(nearestExisting(path), constants.R_OK | constants.W_OK);
    return checkRoom(freeBytesAt(file), bytesOf(file));
  } catch (error) {
    return about('Disk').problem(messageOf(error), 'Let the user that runs Boucle write to the warehouse and its folder, or point "warehouse:" elsewhere.');
  }
}

export async function checkWarehouse(config: Config): Promise<{ finding: Finding; stored: Stored }> {
  const { ok, warning, problem } = about('Warehouse');
  const file = config.warehouse;
  let stored: Stored = { sources: config.sources, subscriptions: [], paused: new Map() };
  if (!existsSync(file)) return { finding: ok(`${file} is made at the first start`), stored };
  let open: Inspection | undefined;
  try {
    const { db, connection, isCurrent } = (open = inspect(file));
    if (isCurrent) stored = { sources: allSources(config, db, { readOnly: true }), subscriptions: await sqliteSubscriptions(db).subscriptions(), paused: pausedSources(db, Date.now()) };
    verify(connection, 'integrity_check');
    if (isCurrent) return { finding: ok(`${file} is whole (${megabytes(bytesOf(file))})`), stored };
    return { finding: warning(`${file} is whole but in an older format, so its subscriptions and followed sources are not checked`, 'Back it up, then start Boucle, which migrates it.'), stored };
  } catch (error) {
    const fault = storageFaultOf(error);
    const finding = fault ? problem(`${file}: ${(error as Error).message}`, `${WAY_OUT[fault]}.`) : problem(`${file}: ${messageOf(error)}`, 'Check that "warehouse:" names a file of this Boucle that its user may read.');
    return { finding, stored };
  } finally {
    open?.connection.close();
  }
}
