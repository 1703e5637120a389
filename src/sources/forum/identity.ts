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
 * stored once though it is edited, moves up a page, or goes from "3 hours ago" to a date.
 */
export function withIds(shown: Shown[], topicId: string, memory?: Pick<Memory<unknown>, 'postIds' | 'postsLike'>): Post[] {
  const storedIds = new Set(memory?.postIds(topicId));
  const wanted = shown.map(({ id, number }) => id ?? (number === undefined ? undefined : `${topicId}#${number}`));
  const ids = wanted.map((id) => (id !== undefined && storedIds.has(id) ? id : undefined));
  const mayMatch = (index: number, storedId: string): boolean => wanted[index] === undefined || kindOf(wanted[index], topicId) !== kindOf(storedId, topicId);
  const unsure = shown.filter((_, index) => ids[index] === undefined && [...storedIds].some((id) => mayMatch(index, id)));
  const stored = unsure.length ? (memory?.postsLike(topicId, unsure.map(({ author }) => author), unsure.map(({ url }) => url)) ?? []) : [];
  for (const isLike of LIKENESSES) {
    for (const [index, post] of shown.entries()) ids[index] ??= stored.find((one) => !ids.includes(one.id) && mayMatch(index, one.id) && isLike(post, one))?.id;
  }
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
