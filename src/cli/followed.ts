import type { FollowOrigin, SourceConfig } from '../model/source.js';
import { isStreamType } from '../model/stream.js';
import { fold } from '../model/text.js';
import { isSameForum } from '../sources/index.js';
import type { Db } from '../warehouse/database.js';
import { endFollowed, followedSources } from '../warehouse/followed.js';
import { sourceFrom, type Config } from './config.js';

/** Two feeds of one server are two sources, and two pages of one forum are not. */
export function isSameSource(a: string, b: string, { isStream }: { isStream: boolean }): boolean {
  return isStream && URL.canParse(a) && URL.canParse(b) ? new URL(a).href === new URL(b).href : isSameForum(a, b);
}

export function followedSource(name: string, keys: object, origin: FollowOrigin, zone: string): SourceConfig {
  return { ...sourceFrom(name, { ...keys }, zone), followed: origin };
}

/** The config's sources, then those that were added with `follow`. One that the config has since taken over is the config's from then on. */
export function allSources({ sources, zone }: Pick<Config, 'sources' | 'zone'>, db: Db, { readOnly = false } = {}): SourceConfig[] {
  const own = sources.filter(({ followed }) => !followed);
  const added = followedSources(db).flatMap(({ name, keys, origin, active }) => {
    if (!active) return [];
    const source = followedSource(name, keys, origin, zone);
    if (!own.some((other) => fold(other.name) === fold(name) || isSameSource(other.url, source.url, { isStream: isStreamType(source.type) }))) return [source];
    if (!readOnly) endFollowed(db, name);
    return [];
  });
  return [...own, ...added];
}
