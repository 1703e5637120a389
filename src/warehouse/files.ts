// Nothing here opens a file: closing any handle of a warehouse frees the locks that SQLite holds on it in this process.
import { existsSync, readlinkSync, realpathSync, statfsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const MOST_LINKS = 40;

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** Where a path leads, even if nothing is there yet. */
export function realPath(path: string, linksLeft = MOST_LINKS): string {
  if (existsSync(path)) return realpathSync.native(path);
  if (dirname(path) === path) return path;
  const folder = realPath(dirname(path), linksLeft);
  const target = linksLeft > 0 ? linkTarget(path) : undefined;
  return target === undefined ? join(folder, basename(path)) : realPath(resolve(folder, target), linksLeft - 1);
}

export const bytesOf = (file: string): number => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

export const journalOf = (warehouseFile: string): string => `${realPath(warehouseFile)}-wal`;

/** The path itself, or the closest folder above it that exists. */
export function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

export function freeBytesAt(path: string): number {
  const { bavail, bsize } = statfsSync(nearestExisting(path));
  return bavail * bsize;
}

/** Whether writing to `path` would harm the warehouse, under any of its names, or its journal or locks. */
export function isPartOfWarehouse(path: string, warehouseFile: string): boolean {
  const [target, warehouse] = [realPath(resolve(path)), realPath(warehouseFile)];
  if (['', '-wal', '-shm', '-journal', '.locks'].some((suffix) => target === warehouse + suffix) || dirname(target) === `${warehouse}.locks`) return true;
  const [one, other] = [target, warehouse].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}
