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
import { isSameForum, siteFor, typeOfAddress } from '../../sources/index.js';
import type { Site } from '../../sources/site.js';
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
  return { ...(known ?? sourceFrom('', { url }, zone)), url };
}

/** A board's page is read as the config says. The other kinds need no config, and so no valid one. */
async function siteOfPage(text: string, { url, engine, dateOrder }: ParseOptions, config: () => Promise<Config>): Promise<Site> {
  const fixed = typeOfAddress(url) === 'jeuxvideo' ? 'jeuxvideo' : /^\s*\{/.test(text) ? 'discourse' : undefined;
  if (fixed) return siteFor(fixed, { url, pinned: true, defaultZone: 'UTC' });
  const known = sourceFor(await config(), url);
  const source = { ...known, ...(engine ? { engine, profile: undefined } : {}), dateOrder: dateOrder ?? known.dateOrder };
  const declared = engine ? 'forum' : declaredType(source);
  return siteFor(declared === 'pages' || declared === 'ludopedia' ? declared : 'forum', source);
}

/** Reads one saved page, with no network and no warehouse. Its "yesterday" counts from the file's date, unless it shows its own. */
export async function parse(config: () => Promise<Config>, file: string, options: ParseOptions): Promise<number> {
  const { url } = options;
  if (!webLink(url)) throw new UsageError(`--url must be the address that the page was saved from, not "${url}".`);
  try {
    const bytes = readFileSync(file);
    const text = decodeText(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
    const guard = challengeIn(200, new Headers(), text);
    if (guard) throw new Error(`it is an anti-bot challenge (${guard}), not the forum's page`);
    const harvest = (await siteOfPage(text, options, config)).parse({ url, text, fetchedAt: Math.floor(statSync(file).mtimeMs) });
    const lines = toLines(harvest);
    if (lines.length === 0) throw new Error('it holds no posts');
    for (const line of lines) console.log(JSON.stringify(line));
    for (const warning of [harvest.problem, harvest.note]) if (warning) stderrLog({ timed: false }).warn(warning);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new Error(`Cannot read ${file}: ${messageOf(error)}.`, { cause: error });
  }
}
