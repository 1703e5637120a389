import { setTimeout as sleep } from 'node:timers/promises';
import type { Marks, StreamEvent } from '../../model/stream.js';
import { MINUTE, SECOND } from '../../model/time.js';
import { TRY_HASHTAGS, type Timeline } from '../../sources/streams/mastodon-server.js';
import { isLater, readStatus, type Detect, type Reading } from '../../sources/streams/mastodon.js';
import { isObject, parseJson } from '../../sources/table/json-row.js';
import { RefusedError } from '../http-errors.js';
import type { Link } from './feed.js';

const PAGE_SIZE = 40;
/** How much history a timeline starts with. */
const FIRST_PAGES = 10;
const POLL_MS = { first: 5 * SECOND, longest: MINUTE, slowing: 1.5 };
/** The mark of a timeline that was empty: any status is later. */
const BEGINNING = '0';

const latest = (ids: string[]): string | undefined => ids.reduce<string | undefined>((best, id) => (best === undefined || isLater(id, best) ? id : best), undefined);

function statusesIn(text: string): unknown[] | undefined {
  try {
    const value = parseJson(text);
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** One timeline through the REST API, for one connection. Its mark is the id up to which nothing is missing. */
export class TimelineReader {
  readonly reading: Reading;
  private readonly isPublic: boolean;
  private readonly url: string;
  private hasCaughtUp = false;
  /** The latest id that the stream has given. It moves the mark only once the gap before it is filled. */
  private newest?: string;

  constructor(
    server: string,
    { name, restPath }: Timeline,
    private readonly token: string | undefined,
    detect: Detect,
    private readonly link: Link,
  ) {
    this.reading = { feed: name, detect };
    this.isPublic = name === 'public';
    this.url = server + restPath;
  }

  /** The marks to put with these new statuses. */
  streamed(events: StreamEvent[]): Marks {
    const ids = events.flatMap((event) => ('post' in event ? (event.post.id ?? []) : []));
    this.newest = latest([...ids, ...(this.newest ? [this.newest] : [])]);
    return this.hasCaughtUp ? this.markAt([this.newest ?? BEGINNING]) : {};
  }

  async catchUp(): Promise<void> {
    const isNew = !this.link.marks.has(this.url);
    let older = isNew ? await this.read({}) : [];
    if (!isNew) while (await this.readNewer());
    this.hasCaughtUp = true;
    await this.link.put([], 0, this.streamed([]));
    if (this.isPublic && this.mark === BEGINNING) this.link.log.warn(`its public feed is empty, as it is where a server has switched it off. ${TRY_HASHTAGS}`);
    for (let page = 1; page < FIRST_PAGES && older.length; page++) {
      const oldest = older.reduce((one, other) => (isLater(one, other) ? other : one));
      older = (await this.read({ max_id: oldest })).filter((id) => isLater(oldest, id));
    }
  }

  async poll(everyMs: number | undefined, until: () => boolean): Promise<void> {
    await this.catchUp();
    for (let waitMs = everyMs ?? POLL_MS.first; !until(); ) {
      await sleep(waitMs, undefined, { signal: this.link.visit.signal });
      let found = 0;
      let page: number;
      // Filters can shorten a page that is not the last, so only a clearly short one ends the round.
      do found += page = await this.readNewer();
      while (page >= PAGE_SIZE / 2);
      waitMs = everyMs ?? (found ? POLL_MS.first : Math.min(waitMs * POLL_MS.slowing, POLL_MS.longest));
    }
  }

  private get mark(): string {
    return this.link.marks.get(this.url) ?? BEGINNING;
  }

  private markAt(ids: string[]): Marks {
    return { [this.url]: latest([this.mark, ...ids]) ?? BEGINNING };
  }

  /** `min_id` gives the page just after the mark. `since_id` would give the newest, and leave a hole. */
  private async readNewer(): Promise<number> {
    const { mark } = this;
    return (await this.read({ min_id: mark })).filter((id) => isLater(id, mark)).length;
  }

  private async read(query: Record<string, string>): Promise<string[]> {
    const { link, token } = this;
    const { status, text } = await link.http.get(`${this.url}?${new URLSearchParams({ limit: String(PAGE_SIZE), ...query }).toString()}`, { ...link.visit, token });
    const statuses = status === 200 ? statusesIn(text) : undefined;
    if (!statuses) throw new RefusedError(this.refusal(status), { status, passing: status === 200 });
    link.connected();
    const ids = statuses.flatMap((one) => (isObject(one) && (typeof one.id === 'string' || typeof one.id === 'number') ? String(one.id) : []));
    // Oldest first, so that a reply finds its thread.
    await link.put(statuses.toReversed().flatMap((one) => readStatus(one, this.reading)), text.length, this.markAt(ids));
    return ids;
  }

  private refusal(status: number): string {
    if (![401, 403, 422].includes(status)) return `${this.url} gave no timeline (${status}). Is it a Mastodon server?`;
    if (this.token) return `the server refused the token (${status}). It needs a user's token with the scope read:statuses`;
    return `the server shows this feed only to members (${status}), so it needs a token${this.isPublic ? '. Or follow hashtags instead, with "hashtags: [one, another]"' : ''}`;
  }
}
