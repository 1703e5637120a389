import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { challengeIn } from '../../collect/challenge.js';
import { decodeText } from '../../collect/decode.js';
import { messageOf, UsageError } from '../../model/errors.js';
import type { Batch } from '../../model/post.js';
import { SOURCE_TYPES } from '../../model/source.js';
import { webLink } from '../../model/text.js';
import { iso } from '../../model/time.js';
import { siteFor, typeOfAddress, typeOfPage } from '../../sources/index.js';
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

/** Reads one saved page, with no network and no warehouse. */
export function parse(file: string, url: string): number {
  if (!webLink(url)) throw new UsageError(`--url must be the address that the page was saved from, not "${url}".`);
  try {
    const bytes = readFileSync(file);
    const text = decodeText(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
    const guard = challengeIn(200, new Headers(), text);
    if (guard) throw new Error(`it is an anti-bot challenge (${guard}), not the forum's page`);
    const type = typeOfAddress(url) ?? typeOfPage(text);
    if (!type) throw new Error(`it is not a page of a forum that Boucle reads (${SOURCE_TYPES.join(', ')})`);
    const harvest = siteFor(type, { url, pinned: true }).parse({ url, text, fetchedAt: Date.now() });
    const lines = toLines(harvest);
    if (lines.length === 0) throw new Error('it holds no posts');
    for (const line of lines) console.log(JSON.stringify(line));
    if (harvest.problem) stderrLog({ timed: false }).warn(harvest.problem);
    return 0;
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${messageOf(error)}.`, { cause: error });
  }
}
