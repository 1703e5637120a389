import { messageOf } from '../../model/errors.js';
import type { SourceConfig } from '../../model/source.js';
import { HOUR } from '../../model/time.js';
import { timelinesOf, streamingOrigin, whyClosed, whyHalved, type Timeline, type Instance } from '../../sources/streams/mastodon-server.js';
import { readFrame, type Detect } from '../../sources/streams/mastodon.js';
import { findInstance } from '../detect.js';
import { RefusedError } from '../http-errors.js';
import type { Feed, Link } from './feed.js';
import { languageDetector } from './language.js';
import { TimelineReader } from './mastodon-timeline.js';
import { onceEach } from './once.js';
import { openStream, type OpenStream } from './open.js';
import { TOO_LONG } from './read-lines.js';
import { framesOf } from './sse.js';

const INSTANCE_TTL_MS = HOUR;

/** A server that names no streaming host may redirect to one. The token goes there, so never from https to http. */
async function openTimeline(server: string, origin: string, streamPath: string, token: string, link: Link): Promise<OpenStream> {
  if (server.startsWith('https:') && !origin.startsWith('https:')) throw new RefusedError(`its streaming host, ${origin}, is not on https`);
  const visit = { ...link.visit, site: origin, token };
  return openStream(origin + streamPath, { accept: 'text/event-stream' }, link, visit).catch((error: unknown) => {
    const elsewhere = error instanceof RefusedError && origin === server ? error.about.location : undefined;
    if (!elsewhere) throw error;
    return openTimeline(server, new URL(elsewhere).origin, streamPath, token, link);
  });
}

async function putFrames({ chunks }: OpenStream, reader: TimelineReader, link: Link): Promise<void> {
  for await (const { frames, size } of framesOf(chunks)) {
    const read = frames.map((frame) => ({ frame, events: frame.tooLong ? [{ bad: { reason: TOO_LONG, raw: '' } }] : readFrame(frame, reader.reading) }));
    const fresh = read.flatMap(({ frame, events }) => (frame.event === 'update' ? events : []));
    await link.put(read.flatMap(({ events }) => events), size, reader.streamed(fresh));
  }
}

/** Streams where it has a token and may, and else polls. After a cut, the REST API gives what was missed. */
export function mastodonFeed({ url, lang, stream: settings }: SourceConfig, token: string | undefined): Feed {
  const server = new URL(url).origin;
  const timelines = timelinesOf(url, settings.hashtags);
  const withOnce = onceEach();
  let detector: Promise<Detect> | undefined;
  let known: { instance: Instance; readAt: number } | undefined;
  /** When the server last refused to stream. */
  let refusedAt = -Infinity;

  async function follow(timeline: Timeline, detect: Detect, link: Link): Promise<void> {
    const reader = new TimelineReader(server, timeline, token, detect, link);
    const mayStream = (): boolean => token !== undefined && Date.now() - refusedAt > INSTANCE_TTL_MS;
    if (!token || !mayStream()) return reader.poll(settings.pollMs, mayStream);
    let stream: OpenStream;
    try {
      // Before the gap is filled, or a status could fall between the two.
      stream = await openTimeline(server, streamingOrigin(known?.instance) ?? server, timeline.streamPath, token, link);
    } catch (error) {
      link.visit.signal.throwIfAborted();
      if (!(error instanceof RefusedError) || error.about.passing) return reader.catchUp().then(() => Promise.reject(error as Error));
      if (mayStream()) link.log.warn(`it cannot be streamed (${messageOf(error)}), so it is polled, and edits and deletions go unseen`);
      refusedAt = Date.now();
      return reader.poll(settings.pollMs, mayStream);
    }
    link.connected({ partly: true });
    // A stream that is cut at once must still leave the gap time to be filled.
    const filled = reader.catchUp();
    const streamed = putFrames(stream, reader, link);
    filled.catch(() => stream.close());
    await streamed.finally(() => filled);
  }

  return async (link) => {
    const detect = await (detector ??= languageDetector(lang));
    if (!known || Date.now() - known.readAt > INSTANCE_TTL_MS) {
      // Where it is not found, as behind a maintenance page, the next connection asks again.
      const instance = await findInstance(server, link.http, { ...link.visit, token });
      if (instance) known = { instance, readAt: Date.now() };
    }
    const asker = { byHashtag: timelines[0]?.name !== 'public', hasToken: token !== undefined };
    const [closed, halved] = [whyClosed(known?.instance, asker), whyHalved(known?.instance, asker)];
    if (closed) throw new RefusedError(closed);
    const log = withOnce(link.log);
    if (halved) log.warn(halved);
    const unread = new Set(timelines);
    const linkOf = (timeline: Timeline): Link => ({
      ...link,
      log,
      connected({ partly } = {}) {
        if (!partly) unread.delete(timeline);
        link.connected({ partly: unread.size > 0 });
      },
    });
    await Promise.race(timelines.map((timeline) => follow(timeline, detect, linkOf(timeline))));
  };
}
