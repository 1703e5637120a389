import type { StreamEvent } from '../../model/stream.js';
import { shorten } from '../../model/text.js';
import type { LineReader } from '../../sources/streams/line.js';
import { RefusedError } from '../http-errors.js';
import type { Feed, Link } from './feed.js';
import { openStream, type OpenStream } from './open.js';
import { keyOf, putLines, TOO_LONG } from './read-lines.js';
import { framesOf } from './sse.js';

const KEEP_ALIVES = /^(ping|heartbeat|keep-?alive)$/i;

/** A server that no longer knows the id would refuse it for ever. */
async function resume(url: string, link: Link): Promise<OpenStream> {
  const lastId = link.marks.get(url);
  // A header holds bytes.
  const headers = { accept: 'text/event-stream', ...(lastId && { 'last-event-id': Buffer.from(lastId).toString('latin1') }) };
  try {
    return await openStream(url, headers, link, link.visit);
  } catch (error) {
    if (!lastId || !(error instanceof RefusedError) || error.about.status !== 400) throw error;
    const stream = await openStream(url, { accept: headers.accept }, link, link.visit);
    link.log.warn('the server refused to go on from the last event that was stored, so those since then are missing');
    await link.put([], 0, { [url]: null });
    return stream;
  }
}

/** Server-sent events, resumed by `Last-Event-ID`, or else a body of JSON lines. */
export function httpFeed(url: string, read: LineReader): Feed {
  return async (link) => {
    const { contentType, chunks } = await resume(url, link);
    link.connected();
    if (!contentType.includes('event-stream')) return putLines(chunks, read, link, { replayable: true });
    for await (const { frames, size } of framesOf(chunks)) {
      const failure = frames.find(({ event }) => event === 'error');
      const sound = failure ? frames.slice(0, frames.indexOf(failure)) : frames;
      const events = sound.flatMap(({ event = '', id, data: raw, tooLong }): StreamEvent | [] => {
        if (!raw.trim() || KEEP_ALIVES.test(event)) return [];
        const key = id ? keyOf(id, raw) : undefined;
        return tooLong ? { bad: { reason: TOO_LONG, raw, key } } : (read({ raw, key }) ?? []);
      });
      const lastId = sound.findLast(({ id }) => id !== undefined)?.id;
      await link.put(events, size, lastId === undefined ? {} : { [url]: lastId || null });
      if (failure) throw new Error(`the server reported an error: ${shorten(failure.data, 200)}`);
    }
  };
}
