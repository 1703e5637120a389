import { hash } from 'node:crypto';
import type { LineEvent, LineReader } from '../../sources/streams/line.js';
import { endlessGuard } from './endless.js';
import type { Link } from './feed.js';
import { LineCutter, LONGEST_LINE_BYTES, type CutLine } from './lines.js';

export const TOO_LONG = `longer than ${LONGEST_LINE_BYTES / 1e6} MB`;

/** Keys are stored, so a change here stores a replayed line twice. */
export function keyOf(place: string | number, text: string): string {
  return `line:${hash('sha256', `${place}\n${text}`, 'base64url').slice(0, 16)}`;
}

/** Where lines can come again, each is known by its content and its place. */
export function eventsOf(lines: CutLine[], read: LineReader, { replayable }: { replayable: boolean }): LineEvent[] {
  return lines.flatMap(({ text: raw, start, tooLong }): LineEvent | [] => {
    if (!raw.trim()) return [];
    const key = replayable ? keyOf(start, raw) : undefined;
    return tooLong ? { bad: { reason: TOO_LONG, raw, key } } : (read({ raw, key }) ?? []);
  });
}

/** Puts a connection's lines until it ends. One that is cut inside a line leaves a bad line, unless that can come again. */
export async function putLines(chunks: AsyncIterable<Buffer>, read: LineReader, link: Link, options: { replayable: boolean }): Promise<void> {
  const cutter = new LineCutter();
  const guard = endlessGuard('line');
  let hasEnded = false;
  try {
    for await (const chunk of chunks) {
      const lines = cutter.push(chunk);
      guard(chunk.length, lines.some(({ text }) => text.trim()));
      await link.put(eventsOf(lines, read, options), chunk.length);
    }
    hasEnded = true;
  } finally {
    const last = cutter.rest();
    // Half a line is no fault of the sender's when it is Boucle that stops.
    const keepsBad = hasEnded || (!options.replayable && !link.visit.signal.aborted);
    if (last) await link.put(eventsOf([last], read, options).filter((event) => keepsBad || !('bad' in event)), last.text.length);
  }
}
