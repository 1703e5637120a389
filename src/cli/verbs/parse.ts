import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { challengeIn } from '../../collect/challenge.js';
import { decodeText } from '../../collect/decode.js';
import { declaredType } from '../../collect/detect.js';
import { messageOf, UsageError } from '../../model/errors.js';
import type { Batch } from '../../model/post.js';
import type { EngineChoice } from '../../model/profile.js';
import { siteOf, type DateOrder, type SourceConfig } from '../../model/source.js';
import { webLink } from '../../model/text.js';
import { iso } from '../../model/time.js';
import { isSameForum, siteFor } from '../../sources/index.js';
import { sourceFrom, type Config } from '../config.js';
import { stderrLog } from '../log.js';

/** A page's posts or, for a list of topics, those. */
function toLines({ posts = [], topics = [], forums = [] }: Batch): object[] {
  const about = (topicId?: string): object => {
    const { title = null, forumId } = topics.find(({ id }) => id === topicId) ?? {};
    return { topic: title, topic_id: topicId, forum: forums.find(({ id }) => id === forumId)?.name ?? (forumId ? `#${forumId}` : null) };
  };
  if (posts.length === 0) return topics.map(({ id, author, url, pinned, activeAt }) => ({ ...about(id), author, url, pinned, last_activity: activeAt && iso(activeAt) }));
  return posts.map(({ id, time, author, topicId, text, html, url }) => ({ id, time: time === undefined ? null : iso(time), author: author ?? null, ...about(topicId), text, html, url }));
}

export interface ParseOptions {
  url: string;
  engine?: EngineChoice;
  dateOrder?: DateOrder;
}

/** The config's source for an address, for its profile, its order of dates and its zone. */
function sourceFor({ sources, zone }: Config, url: string): SourceConfig {
  const here = sources.filter((source) => siteOf(source.url) === siteOf(url));
  const known = here.find((source) => isSameForum(source.url, url)) ?? here.find(({ type }) => type === 'pages' || here.length === 1);
  return { ...(known ?? sourceFrom('', { url }, zone)), url, pinned: true };
}

/** Reads one saved page, with no network and no warehouse. Its "yesterday" counts from the file's date, unless it shows its own. */
export function parse(config: Config, file: string, { url, engine, dateOrder }: ParseOptions): number {
  if (!webLink(url)) throw new UsageError(`--url must be the address that the page was saved from, not "${url}".`);
  const known = sourceFor(config, url);
  const source = { ...known, ...(engine ? { engine, profile: undefined } : {}), dateOrder: dateOrder ?? known.dateOrder };
  try {
    const bytes = readFileSync(file);
    const text = decodeText(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
    const guard = challengeIn(200, new Headers(), text);
    if (guard) throw new Error(`it is an anti-bot challenge (${guard}), not the forum's page`);
    const declared = declaredType(source);
    const type = /^\s*\{/.test(text) ? 'discourse' : declared === 'discourse' ? 'forum' : (declared ?? 'forum');
    const harvest = siteFor(type, source).parse({ url, text, fetchedAt: Math.floor(statSync(file).mtimeMs) });
    const lines = toLines(harvest);
    if (lines.length === 0) throw new Error('it holds no posts');
    for (const line of lines) console.log(JSON.stringify(line));
    for (const warning of [harvest.problem, harvest.note]) if (warning) stderrLog({ timed: false }).warn(warning);
    return 0;
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${messageOf(error)}.`, { cause: error });
  }
}
