import { bytesOf, packingOf } from './file-bytes.js';
import { LineCutter } from './lines.js';
import { keyOf } from './read-lines.js';

/** What is remembered of a file, under its name. */
export interface FileMark {
  /** It follows the file through renames, and tells its undated lines from those of other files. Where it is empty, they go by content and place alone. */
  id?: string;
  inode?: string;
  /** The file's size and time when it was read to its end. */
  seen?: string;
  /** The last line that was read, by which to tell that the file was only added to. */
  last?: { start: number; end: number; key: string };
}

export interface FoundFile {
  /** Within the folder. */
  name: string;
  path: string;
  inode: string;
  seen: string;
  changedAt: number;
}

export function markOf(marks: ReadonlyMap<string, string>, name: string): FileMark | undefined {
  const stored = marks.get(name);
  return stored === undefined ? undefined : (JSON.parse(stored) as FileMark);
}

/** Whether a file has a mark's last line, in its place. */
export async function holdsLast(path: string, { last }: FileMark, signal: AbortSignal): Promise<boolean> {
  if (!last) return true;
  const packing = await packingOf(path);
  const start = packing === 'plain' ? last.start : 0;
  const cutter = new LineCutter(start);
  let left = last.end - start;
  for await (const chunk of bytesOf(path, packing, start, signal)) {
    const line = cutter.push(chunk.subarray(0, left)).find((one) => one.start === last.start);
    if (line) return keyOf(line.start, line.text) === last.key;
    if ((left -= chunk.length) <= 0) break;
  }
  const rest = cutter.rest();
  return rest !== undefined && keyOf(rest.start, rest.text) === last.key;
}
