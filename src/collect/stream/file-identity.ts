import { hash } from 'node:crypto';
import { holdsLast, type FileMark, type FoundFile } from './file-mark.js';

/** The name without what rotating a log adds to it. */
const stemOf = (name: string): string => name.replace(/\.gz$/i, '').replace(/(?<=\.[a-z]+)[.-][\d-]+$/i, '');

/**
 * Gives the marks from which to read the files that are new or have changed. One that is an earlier file under another
 * name takes that file's id. All are settled before any is read, since rotation passes names from one file to the next.
 */
export async function identify(files: FoundFile[], before: Map<string, FileMark>, signal: AbortSignal): Promise<Map<string, FileMark>> {
  const settled = new Map<string, FileMark>();
  const changed = files.filter(({ name, seen, inode }) => before.get(name)?.seen !== seen || (before.get(name)?.inode ?? inode) !== inode);
  if (changed.length === 0) return settled;
  /** The marks whose file is no longer where it was, and that no other has taken. */
  const free = new Map([...before].map(([name, mark]) => [name, { mark, stem: stemOf(name) }]));
  for (const { name } of files) free.delete(name);
  const holds = (file: FoundFile, mark: FileMark): Promise<boolean> => holdsLast(file.path, mark, signal).catch(() => (signal.throwIfAborted(), false));
  const unsettled = (): FoundFile[] => changed.filter(({ name }) => !settled.has(name));
  const settle = ({ name, inode }: FoundFile, { id = '', last }: FileMark): void => void settled.set(name, { id, inode, last });
  function inherit(file: FoundFile, from: string): void {
    settle(file, { id: before.get(from)?.id });
    free.delete(from);
  }

  for (const file of changed) {
    const mark = before.get(file.name);
    if (mark && (mark.inode ?? file.inode) === file.inode && (await holds(file, mark))) settle(file, mark);
    else if (mark) free.set(file.name, { mark, stem: stemOf(file.name) });
  }

  const byInode = new Map([...free].map(([name, { mark }]) => [mark.inode, name]));
  for (const file of unsettled()) {
    const from = byInode.get(file.inode);
    if (from !== undefined && free.has(from) && (await holds(file, before.get(from) ?? {}))) inherit(file, from);
  }

  // Replaced by a longer version, or moved to another disk with its folder.
  for (const file of unsettled()) {
    const mark = free.get(file.name)?.mark;
    if (!mark || !(await holds(file, mark))) continue;
    settle(file, mark);
    free.delete(file.name);
  }

  // Gzipped, copied by rotation, or renamed where inodes do not tell.
  for (const file of unsettled()) {
    const stem = stemOf(file.name);
    const related = [...free].filter(([, other]) => other.stem === stem || other.mark.seen === file.seen || other.mark.inode === undefined).map(([name]) => name);
    for (const from of stem === file.name ? related : [...related, stem]) {
      const mark = before.get(from);
      if (!mark || !(await holds(file, mark))) continue;
      inherit(file, from);
      break;
    }
  }

  const names = new Set(files.map(({ name }) => name));
  // By length, so that a file comes before its gzipped twin.
  for (const file of unsettled().sort((a, b) => a.name.length - b.name.length)) {
    const twin = file.name.replace(/\.gz$/i, '');
    if (twin !== file.name && names.has(twin)) settle(file, { id: (settled.get(twin) ?? before.get(twin))?.id });
    else if (free.has(file.name)) inherit(file, file.name);
    else settle(file, { id: hash('sha256', `${file.name}\n${file.seen}`, 'base64url').slice(0, 12) });
  }
  return settled;
}
