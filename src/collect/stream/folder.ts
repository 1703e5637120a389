import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../model/errors.js';
import { SECOND } from '../../model/time.js';
import type { LineReader } from '../../sources/streams/line.js';
import { RefusedError } from '../http-errors.js';
import type { Feed } from './feed.js';
import { readArrivals } from './file.js';

const LOOK_EVERY_MS = SECOND;
const EVENT_FILE = /^[^.]+$|\.(jsonl?|ndjson|jsonlines|log|txt)([.-][\d-]+)?(\.gz)?$/i;
/** What writers call a file that is not ready, or not data. */
const UNFINISHED = /^[._~]|(~|\.(tmp|temp|part|partial|crdownload))$/i;

async function filesIn(root: string, folder = ''): Promise<string[]> {
  const entries = (await readdir(join(root, folder), { withFileTypes: true })).filter(({ name }) => !UNFINISHED.test(name));
  const found = [];
  for (const entry of entries) found.push(...(entry.isDirectory() ? await filesIn(root, join(folder, entry.name)) : [join(folder, entry.name)]));
  return found;
}

/** The files that arrive in a folder or below it, and what is added to them. The path may also be that of one file. */
export function folderFeed(path: string, warehouseFile: string, read: LineReader): Feed {
  const told = new Set<string>();
  return async (link) => {
    const { signal } = link.visit;
    const tell = (message: string): void => void (told.has(message) || (told.add(message), link.log.warn(message)));
    const found = await stat(path).catch((error: NodeJS.ErrnoException) => Promise.reject(new RefusedError(error.code === 'ENOENT' ? `there is no folder ${path}` : messageOf(error), { passing: true })));
    const root = found.isDirectory() ? path : dirname(path);
    link.connected();
    for (;;) {
      const names = found.isDirectory() ? (await filesIn(root)).sort((a, b) => a.localeCompare(b, 'en', { numeric: true })) : [basename(path)];
      for (const name of names.filter((one) => !join(root, one).startsWith(warehouseFile))) {
        if (!found.isDirectory() || EVENT_FILE.test(basename(name))) await readArrivals(join(root, name), name, read, link).catch((error: unknown) => (signal.throwIfAborted(), tell(`${name} cannot be read: ${messageOf(error)}`)));
        else tell(`files that end in ${name.slice(name.lastIndexOf('.'))} are not read: only .jsonl, .ndjson, .json, .log and .txt, gzipped or not`);
      }
      const present = new Set(names);
      await link.put([], 0, Object.fromEntries([...link.marks.keys()].filter((name) => !present.has(name)).map((name) => [name, null])));
      if (link.untilCaughtUp) return true;
      await sleep(LOOK_EVERY_MS, undefined, { signal });
    }
  };
}
