import { MINUTE } from '../../model/time.js';
import type { LineReader } from '../../sources/streams/line.js';
import type { Arrival } from '../../warehouse/stream-store.js';
import type { Link } from './feed.js';
import { bytesOf, packingOf } from './file-bytes.js';
import { markOf, type FileMark, type FoundFile } from './file-mark.js';
import { LineCutter, type CutLine } from './lines.js';
import { eventsOf, keyOf } from './read-lines.js';

/** An unreadable last line is taken for half written until its file has been still for so long. */
const SETTLED_MS = MINUTE;
/** The first line of an array of objects, or of an object that is spread over several. */
const DOCUMENT_START = /^\s*(\[\s*(\{|$)|\{\s*$)/;

export interface FileReading {
  read: LineReader;
  /** The file is read from its start, and its lines replace what they were stored as. */
  again: boolean;
}

/** Lines with no time can be alike in any two files, so those are known by their file too. */
function arrivalsOf(lines: CutLine[], path: string, { id }: FileMark, { read, again }: FileReading): Arrival[] {
  return lines.flatMap((line) =>
    eventsOf([line], read, { replayable: true }).map((event): Arrival => {
      if ('bad' in event) return { bad: { ...event.bad, origin: path } };
      if (!('post' in event) || !(again || event.isUndated)) return event;
      const { isUndated = false } = event;
      const key = keyOf(line.start, line.text);
      const keyInFile = id ? keyOf(`${id}:${line.start}`, line.text) : key;
      const post = isUndated && event.post.id === key ? { ...event.post, id: keyInFile } : event.post;
      return { post, reread: again ? { key, keyInFile, isUndated } : undefined };
    }),
  );
}

/** Puts the lines that a file has gained since its mark. A gzipped or UTF-16 one is read from its start, and the lines that it had are dropped as repeats. */
export async function readArrivals({ name, path, seen, changedAt }: FoundFile, reading: FileReading, link: Link): Promise<void> {
  const mark = markOf(link.marks, name) ?? {};
  if (mark.seen === seen && !reading.again) return;
  const packing = await packingOf(path);
  const start = packing === 'plain' && !reading.again ? (mark.last?.end ?? 0) : 0;
  let last = start ? mark.last : undefined;
  let isOpening = start === 0;

  function put(lines: CutLine[], events: Arrival[], isWhole: boolean): Promise<void> {
    const written = lines.filter(({ text }) => text.trim());
    if (isOpening && DOCUMENT_START.test(written[0]?.text ?? '')) link.log.warn(`${name} looks like one JSON document, and a stream needs one object a line. Load it with "boucle import"`);
    isOpening &&= written.length === 0;
    const line = written.findLast(({ tooLong }) => !tooLong);
    if (line) last = { start: line.start, end: line.end, key: keyOf(line.start, line.text) };
    return link.put(events, (lines.at(-1)?.end ?? 0) - (lines[0]?.start ?? 0), { [name]: JSON.stringify({ ...mark, seen: isWhole ? seen : undefined, last } satisfies FileMark) });
  }

  const cutter = new LineCutter(start);
  const isSettled = Date.now() - changedAt > SETTLED_MS;
  try {
    for await (const chunk of bytesOf(path, packing, start, link.visit.signal)) {
      const lines = cutter.push(chunk);
      await put(lines, arrivalsOf(lines, path, mark, reading), false);
    }
  } catch (error) {
    if (packing !== 'gzip' || !(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    return isSettled ? put([], [{ bad: { reason: 'a damaged gzip file', raw: name, key: keyOf(seen, name), origin: path } }], true) : undefined;
  }
  const rest = [cutter.rest() ?? []].flat();
  const events = arrivalsOf(rest, path, mark, reading);
  const mayGoOn = events.some((event) => 'bad' in event && event.bad.reason === 'not valid JSON');
  if (isSettled || !mayGoOn) await put(rest, events, true);
}
