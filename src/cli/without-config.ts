import { existsSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../model/errors.js';
import { webLink } from '../model/text.js';
import { forumIdentity, isSameForum } from '../sources/index.js';
import { openDatabase } from '../warehouse/database.js';
import { followedSources } from '../warehouse/followed.js';
import { storedSources } from '../warehouse/source-store.js';
import { CONFIG_FILE, sourceFrom, type Config } from './config.js';
import { allSources } from './followed.js';

const demoWarehouse = ({ folder }: Config): string => resolve(folder, 'data/demo.db');

export const withScheme = (typed: string): string => (/^[\w-]+(\.[\w-]+)+(:\d+)?(\/|$)/.test(typed) ? `https://${typed}` : typed);

export function nameOfAddress(url: string): string {
  return webLink(url) ? forumIdentity(url).replaceAll('/', '-') : new URL(url).host.replace(':', '-') || basename(fileURLToPath(url));
}

/** The config with the sources that `follow` has added so far. */
export function withFollowed(config: Config): Config {
  if (!existsSync(config.warehouse)) return config;
  const db = openDatabase(config.warehouse);
  const sources = allSources(config, db);
  db.close();
  return { ...config, sources };
}

/** Adds a forum given on the command line, unless the config has it. Reports are then about that forum. */
export function following(config: Config, typed: string): Config & { defaultSource: string } {
  const url = withScheme(typed);
  const source = sourceFrom('', { url }, config.zone);
  const { sources } = withFollowed(config);
  const known = sources.find((other) => isSameForum(other.url, source.url));
  if (known) return { ...config, defaultSource: known.name };
  let name = nameOfAddress(source.url);
  while (sources.some((other) => other.name === name)) name += '-2';
  return { ...config, sources: [...config.sources, { ...source, name }], defaultSource: name };
}

/** With no config, the sources are the forums that were followed by their address. Reports are about the latest, or about every source once a file is imported. */
export function remembering(config: Config): Config {
  if (config.file || !existsSync(config.warehouse)) return config;
  const db = openDatabase(config.warehouse);
  const [stored, added] = [storedSources(db), followedSources(db)];
  db.close();
  // An address that never gave a post, such as a mistyped one, is of interest only until the next is tried.
  const sources = stored.filter(({ name }) => !added.some((one) => one.name === name)).flatMap(({ name, url, type, hasPosts }, index) => (url && webLink(url) && type !== 'jsonl' && (hasPosts || index === 0) ? [sourceFrom(name, { url }, config.zone)] : []));
  const hasImports = stored.some(({ name, hasPosts }) => hasPosts && !sources.some((source) => source.name === name));
  return { ...config, sources, defaultSource: hasImports ? undefined : sources[0]?.name };
}

/** Follows the generated forum at `url`, into a warehouse that holds nothing else. */
export function demoConfig(config: Config, url: string): Config {
  const source = sourceFrom('demo', { url, type: 'discourse', since: 'all', every: '1m', requests_per_second: 1000 }, config.zone);
  return { ...config, warehouse: demoWarehouse(config), sources: [{ ...source, generated: true }] };
}

/** The demo's forum is generated afresh at each start, so what was collected of the last one goes. */
export function clearDemo(config: Config): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(demoWarehouse(config) + suffix, { force: true });
}

/** With no config, that of what was collected or imported here, else the demo's. */
export function warehouseToRead(config: Config): string | undefined {
  return config.file ? config.warehouse : [config.warehouse, demoWarehouse(config)].find((file) => existsSync(file));
}

/** For commands that only read. */
export function forReading(config: Config): Config {
  if (config.file) return config;
  const warehouse = warehouseToRead(config);
  if (!warehouse) throw new UsageError(`There is no ${CONFIG_FILE} here, and nothing has been collected. Run "boucle scrape URL" or "boucle import FILE --source NAME", or name a config with --config.`);
  return { ...remembering(config), warehouse };
}
