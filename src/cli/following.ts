import { declaredType, detectType } from '../collect/detect.js';
import { PrivateAddressError } from '../collect/http-errors.js';
import type { PoliteClient, Visit } from '../collect/http.js';
import type { Following, FollowRequest, FollowResult, UnfollowResult } from '../model/custody.js';
import { messageOf } from '../model/errors.js';
import type { FollowOrigin, SourceConfig, SourceType } from '../model/source.js';
import { isStreamType } from '../model/stream.js';
import { fold, webLink } from '../model/text.js';
import { MINUTE } from '../model/time.js';
import type { Db } from '../warehouse/database.js';
import { addFollowed, endFollowed } from '../warehouse/followed.js';
import { storedSources } from '../warehouse/source-store.js';
import type { Config } from './config.js';
import { allSources, followedSource, isSameSource } from './followed.js';
import { nameOfAddress, withScheme } from './without-config.js';

const LONGEST_TRIAL_MS = 2 * MINUTE;

/** Asks the site what it is. Where that is known, its address is still asked for, to learn where it leads. */
async function tryOut(source: SourceConfig, http: PoliteClient): Promise<SourceType | undefined> {
  const type = declaredType(source);
  if (!webLink(source.url)) return type;
  const visit: Visit = { site: source.url, requestsPerSecond: source.requestsPerSecond, signal: AbortSignal.timeout(LONGEST_TRIAL_MS), onRequest: () => undefined };
  if (!type) return detectType(source, http, visit);
  await (isStreamType(type) ? http.permission(source.url, visit) : http.get(source.url, visit));
  return type;
}

/** `http` is the client that the source is to be collected with. */
export function followingFor(config: Pick<Config, 'sources' | 'zone'>, db: Db, origin: FollowOrigin, http: PoliteClient): Following {
  /** A source that was collected before goes on under its name, or it would count twice. */
  function place({ url }: SourceConfig, wanted: string | undefined, type: SourceType | undefined): FollowResult & { name: string } {
    const [sources, stored] = [allSources(config, db), storedSources(db)];
    const isSame = (other: { url: string | null }): boolean => other.url !== null && isSameSource(other.url, url, { isStream: isStreamType(type) });
    const known = sources.find(isSame);
    if (known) return { outcome: 'known', name: known.name, url: known.url };
    const isTaken = (name: string): boolean => [...sources, ...stored.filter((one) => one.hasPosts && !isSame(one))].some((other) => fold(other.name) === fold(name));
    if (wanted !== undefined) return { outcome: isTaken(wanted) ? 'taken' : 'followed', name: wanted, url };
    let name = stored.find(isSame)?.name ?? nameOfAddress(url);
    while (isTaken(name)) name += '-2';
    return { outcome: 'followed', name, url };
  }

  async function follow({ name: wanted, ...typed }: FollowRequest): Promise<FollowResult> {
    const url = withScheme(typed.url);
    if (origin === 'chat' && !/^https?:\/\//i.test(url)) return { outcome: 'not-web' };
    let source: SourceConfig;
    try {
      source = followedSource('', { ...typed, url }, origin, config.zone);
    } catch (error) {
      return { outcome: 'invalid', cause: messageOf(error).replace(/^That is not a forum's address: |\.$/g, '') };
    }
    // As a stream it is known only by its very address, which needs no request to tell.
    const early = place(source, wanted, 'jsonl');
    if (early.outcome === 'known') return early;
    let type: SourceType | undefined;
    try {
      type = await tryOut(source, http);
    } catch (error) {
      return error instanceof PrivateAddressError ? { outcome: 'private', cause: error.host } : { outcome: 'unreadable', cause: messageOf(error) };
    }
    return db.transaction(() => {
      const result = place(source, wanted, type);
      const keys = { ...typed, url: source.url, type: isStreamType(type) ? type : typed.type };
      if (result.outcome === 'followed') addFollowed(db, { name: result.name, keys, origin });
      return result;
    });
  }

  function unfollow(typed: string): UnfollowResult {
    const sources = allSources(config, db);
    const source =
      sources.find(({ name }) => fold(name) === fold(typed)) ?? sources.find(({ url, type }) => isSameSource(url, withScheme(typed), { isStream: isStreamType(type) }));
    if (!source) return { outcome: 'unknown', followed: sources.filter(({ followed }) => followed).map(({ name }) => name) };
    if (source.followed) endFollowed(db, source.name);
    return { outcome: source.followed ? 'unfollowed' : 'fixed', name: source.name };
  }

  return { follow, unfollow: async (source) => unfollow(source) };
}
