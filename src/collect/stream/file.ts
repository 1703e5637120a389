import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { StreamEvent } from '../../model/stream.js';
import { MINUTE } from '../../model/time.js';
import type { LineReader } from '../../sources/streams/line.js';
import { decode, wideEncoding } from '../../sources/table/encoding.js';
import type { Link } from './feed.js';
import { LineCutter, type CutLine } from './lines.js';
import { eventsOf, keyOf } from './read-lines.js';

/** An unreadable last line is taken for half written until its file has been still for so long. */
const SETTLED_MS = MINUTE;
const HEAD_BYTES = 4096;

interface FileMark {
  /** The file's size and time when it was read to its end. */
  seen?: string;
  /** The last line that was read, by which to tell that the file was only added to. */
  last?: { start: number; end: number; key: string };
}

async function bytesAt(file: string, start: number, length: number): Promise<Buffer> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** A file that was rewritten is read again, and the lines that it still has in the same place are dropped as repeats. */
async function resumeAt(file: string, { last }: FileMark): Promise<number> {
  if (!last) return 0;
  const cutter = new LineCutter(last.start);
  const line = cutter.push(await bytesAt(file, last.start, last.end - last.start))[0] ?? cutter.rest();
  return line && keyOf(line.start, line.text) === last.key ? last.end : 0;
}

async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return;
  const head: Buffer = first.value;
  async function* whole(): AsyncIterable<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const wide = wideEncoding(head);
  if (!wide) yield* whole();
  else for await (const text of decode(whole(), wide)) yield Buffer.from(text);
}

/** Puts the lines that a file has gained since its mark. A gzipped or UTF-16 one is read from its start. */
export async function readArrivals(file: string, name: string, read: LineReader, link: Link): Promise<void> {
  const { size, mtimeMs } = await stat(file);
  const seen = `${size}@${mtimeMs}`;
  const mark = JSON.parse(link.marks.get(name) ?? '{}') as FileMark;
  if (mark.seen === seen) return;
  const head = await bytesAt(file, 0, HEAD_BYTES);
  const isGzipped = head[0] === 0x1f && head[1] === 0x8b;
  const isPlain = !isGzipped && !wideEncoding(head);
  const start = isPlain ? await resumeAt(file, mark) : 0;
  let last = start ? mark.last : undefined;

  function put(lines: CutLine[], events: StreamEvent[], isWhole: boolean): Promise<void> {
    const line = lines.findLast(({ text, tooLong }) => text.trim() && !tooLong);
    if (isPlain && line) last = { start: line.start, end: line.end, key: keyOf(line.start, line.text) };
    const placed = events.map((event) => ('bad' in event ? { bad: { ...event.bad, origin: file } } : event));
    return link.put(placed, (lines.at(-1)?.end ?? 0) - (lines[0]?.start ?? 0), { [name]: JSON.stringify({ seen: isWhole ? seen : undefined, last } satisfies FileMark) });
  }

  const stream = createReadStream(file, { start, signal: link.visit.signal });
  const cutter = new LineCutter(start);
  const isSettled = Date.now() - mtimeMs > SETTLED_MS;
  try {
    for await (const chunk of isPlain ? (stream as AsyncIterable<Buffer>) : asUtf8(isGzipped ? pipeline(stream, createGunzip(), () => undefined) : stream)) {
      const lines = cutter.push(chunk);
      await put(lines, eventsOf(lines, read, { replayable: true }), false);
    }
  } catch (error) {
    if (!isGzipped || !(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    return isSettled ? put([], [{ bad: { reason: 'a damaged gzip file', raw: name, key: keyOf(seen, name) } }], true) : undefined;
  } finally {
    stream.destroy();
  }
  const rest = [cutter.rest() ?? []].flat();
  const events = eventsOf(rest, read, { replayable: true });
  const mayGoOn = events.some((event) => 'bad' in event && event.bad.reason === 'not valid JSON');
  if (isSettled || !mayGoOn) await put(rest, events, true);
}
