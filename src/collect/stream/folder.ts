import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../model/errors.js';
import { SECOND } from '../../model/time.js';
import type { LineReader } from '../../sources/streams/line.js';
import { RefusedError } from '../http-errors.js';
import type { Feed, Link } from './feed.js';
import { identify } from './file-identity.js';
import { markOf, type FoundFile } from './file-mark.js';
import { readArrivals } from './file.js';
import { onceEach } from './once.js';

const LOOK_EVERY_MS = SECOND;
/** The key of a mark that is no file's, since names are relative. */
const RULES = '/rules';
const EVENT_FILE = /^[^.]+$|\.(jsonl?|ndjson|jsonlines|log|txt)([.-][\d-]+)?(\.gz)?$/i;
/** What writers call a file that is not ready, or not data. */
const UNFINISHED = /^[._~]|(~|\.(tmp|temp|part|partial|crdownload))$/i;

async function filesIn(root: string, folder = ''): Promise<string[]> {
  const entries = (await readdir(join(root, folder), { withFileTypes: true })).filter(({ name }) => !UNFINISHED.test(name));
  const found = [];
  for (const entry of entries) found.push(...(entry.isDirectory() ? await filesIn(root, join(folder, entry.name)) : [join(folder, entry.name)]));
  return found;
}

async function describe(root: string, name: string): Promise<FoundFile> {
  const path = join(root, name);
  const { size, mtimeMs, ino, birthtimeMs } = await stat(path);
  // A deleted file's inode is soon given to another.
  return { name, path, inode: `${ino}@${birthtimeMs}`, seen: `${size}@${mtimeMs}`, changedAt: mtimeMs };
}

export interface FolderSettings {
  warehouseFile: string;
  /** What lines are read by, in any form that changes when that does. */
  rules: string;
  /** The first look reads every file again. */
  full: boolean;
}

/** The files that arrive in a folder or below it, and what is added to them. The path may also be that of one file. */
export function folderFeed(path: string, read: LineReader, { warehouseFile, rules, full }: FolderSettings): Feed {
  const withOnce = onceEach();
  let again = full;

  async function look(root: string, names: string[], link: Link): Promise<void> {
    const { signal } = link.visit;
    const failed = (name: string) => (error: unknown): void => (signal.throwIfAborted(), link.log.warn(`${name} cannot be read: ${messageOf(error)}`));
    const files: FoundFile[] = [];
    for (const name of names) await describe(root, name).then((file) => files.push(file), failed(name));
    const before = new Map([...link.marks.keys()].filter((name) => name !== RULES).map((name) => [name, markOf(link.marks, name) ?? {}]));
    if (!again && before.size && (link.marks.get(RULES) ?? rules) !== rules) link.log.warn('its "map:" or "require:" has changed. "boucle scrape --full" applies that to the lines that were read before');

    const present = new Set(names);
    const gone = [...before.keys()].filter((name) => !present.has(name)).map((name): [string, null] => [name, null]);
    const settled = [...(await identify(files, before, signal))].map(([name, mark]): [string, string] => [name, JSON.stringify(mark)]);
    await link.put([], 0, { ...Object.fromEntries<string | null>([...gone, ...settled]), [RULES]: rules });
    for (const file of files) await readArrivals(file, { read, again }, link).catch(failed(file.name));
    again = false;
  }

  return async (given) => {
    const link = { ...given, log: withOnce(given.log) };
    const found = await stat(path).catch((error: NodeJS.ErrnoException) => Promise.reject(new RefusedError(error.code === 'ENOENT' ? `there is no folder ${path}` : messageOf(error), { passing: true })));
    const root = found.isDirectory() ? path : dirname(path);
    const isRead = (name: string): boolean => !found.isDirectory() || EVENT_FILE.test(basename(name));
    link.connected();
    for (;;) {
      const all = found.isDirectory() ? (await filesIn(root)).sort((a, b) => a.localeCompare(b, 'en', { numeric: true })) : [basename(path)];
      const names = all.filter((name) => !join(root, name).startsWith(warehouseFile));
      for (const name of names.filter((one) => !isRead(one))) link.log.warn(`files that end in ${name.slice(name.lastIndexOf('.'))} are not read: only .jsonl, .ndjson, .json, .log and .txt, gzipped or not`);
      await look(root, names.filter(isRead), link);
      if (link.untilCaughtUp) return true;
      await sleep(LOOK_EVERY_MS, undefined, { signal: link.visit.signal });
    }
  };
}
