import { createHash } from 'node:crypto';
import type { Post, StoredPost } from '../../model/post.js';
import { MINUTE } from '../../model/time.js';
import type { Memory } from '../site.js';
import type { Shown } from './page/topic.js';

export const digest = (...parts: unknown[]): string => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 12);

/** An id is the engine's own, or a number that holds within its topic, or made from the post. */
function kindOf(id: string, topicId: string): 'own' | 'numbered' | 'made' {
  return id.startsWith(`${topicId}~`) ? 'made' : id.startsWith(`${topicId}#`) ? 'numbered' : 'own';
}

const pageOf = (url: string | null): string | undefined => url?.replace(/#.*/, '');
const isThen = ({ between: [from, until] }: Shown, { time }: StoredPost): boolean => time !== null && time >= from && time < until;
const isExact = ({ between: [from, until] }: Shown): boolean => until - from <= MINUTE;
const isThere = (post: Shown, stored: StoredPost): boolean => pageOf(post.url) === pageOf(stored.url);

/** What makes a stored post the same one, surest first. A short text and a rough time prove little: people write "up" twice a day. */
const LIKENESSES: ((post: Shown, stored: StoredPost) => boolean)[] = [
  (post, stored) => post.text === stored.text && post.author === stored.author && isThen(post, stored) && (isThere(post, stored) || isExact(post) || post.text.length > 30),
  (post, stored) => post.text === stored.text && isThere(post, stored) && (post.author === stored.author || isThen(post, stored)),
  (post, stored) => post.author === stored.author && isThen(post, stored) && isThere(post, stored),
];

/**
 * Gives posts their ids. One that the page does not number is known again by its author, time and words, so that it is
 * stored once though it is edited, moves up a page, or goes from "3 hours ago" to a date. So is one that a changed
 * profile numbers in another way. `kept` are the posts that an archived page is known to hold.
 */
export function withIds(shown: Shown[], topicId: string, memory?: Pick<Memory<unknown>, 'postIds' | 'postsLike'>, kept: string[] = []): Post[] {
  const storedIds = new Set(memory?.postIds(topicId));
  const wanted = shown.map(({ id, number }) => id ?? (number === undefined ? undefined : `${topicId}#${number}`));
  const ids = wanted.map((id) => (id !== undefined && storedIds.has(id) ? id : undefined));
  const isOtherKind = (index: number, storedId: string): boolean => kindOf(wanted[index] ?? `${topicId}~`, topicId) !== kindOf(storedId, topicId);
  const mayMatch = (index: number, storedId: string): boolean => wanted[index] === undefined || isOtherKind(index, storedId) || kept.includes(storedId);
  const unsure = shown.filter((_, index) => ids[index] === undefined && [...storedIds].some((id) => mayMatch(index, id)));
  const stored = unsure.length ? (memory?.postsLike(topicId, { authors: unsure.map(({ author }) => author), urls: unsure.map(({ url }) => url), ids: kept }) ?? []) : [];
  function claim(isLike: (post: Shown, one: StoredPost, index: number) => boolean): void {
    for (const [index, post] of shown.entries()) ids[index] ??= stored.find((one) => !ids.includes(one.id) && mayMatch(index, one.id) && isLike(post, one, index))?.id;
  }

  for (const isLike of LIKENESSES) claim((post, one) => isLike(post, kept.includes(one.id) ? { ...one, url: post.url } : one));
  claim((post, one, index) => isOtherKind(index, one.id) && post.author === one.author && isExact(post) && isThen(post, one));
  claim((post, one) => kept.includes(one.id) && post.text !== '' && post.text === one.text);
  // A profile that was wrong has stored something else for most of the page's posts, but in their order.
  const [unknown, unclaimed] = [ids.filter((id) => id === undefined).length, kept.filter((id) => !ids.includes(id)).length];
  if (unknown === unclaimed && unknown * 2 > shown.length) claim((_, one, index) => kept.includes(one.id) && (isOtherKind(index, one.id) || wanted[index] === undefined));
  return shown.map(({ author, time, between, text, html, url }, index) => {
    let id = ids[index] ?? wanted[index];
    for (let twin = 0; id === undefined; twin++) {
      const made = `${topicId}~${digest(author, time, text, twin)}`;
      if (!ids.includes(made) && !storedIds.has(made)) id = made;
    }
    ids[index] = id;
    return { id, topicId, author, time, between, text, html, url };
  });
}
