import type { Memory } from '../site.js';
import { classify, rootOf } from './crawl/start.js';
import { memoOf, type State, type Yield } from './crawl/steps.js';
import { describe, markOpening, storedId } from './crawl/topic-walk.js';
import { withIds } from './identity.js';
import { guessOf, NO_POSTS, refuseGuess } from './page/complaints.js';
import { readTopicPage } from './page/topic.js';
import type { View } from './page/view.js';

/** A page outside any crawl: a file or, given a memory, one from the archive. */
export function parsePage(view: View, memory: Memory<State> | undefined): Yield {
  const { origin } = new URL(view.page.url);
  const orders = memory?.state?.orders;
  const found = view.routes.topicId(view.path) ?? view.page.kept ? { topic: readTopicPage(view, orders) } : classify(view, memory?.state?.root ?? rootOf(view), orders);
  if ('list' in found) {
    const rows = found.list.topics;
    if (rows.length === 0) throw new Error('it holds no posts, and does not look like a forum');
    return { topics: rows.map(({ id, title, path, pinned, activeAt }) => ({ id, title, url: origin + path, pinned, activeAt })) };
  }
  const read = found.topic;
  if (read.posts.length === 0) throw new Error(read.problem ?? NO_POSTS);
  if (memory) refuseGuess(read);
  const { kept } = view.page;
  const own = storedId(view, read, memory);
  const id = kept?.topicId ?? own;
  const posts = withIds(read.posts, id, memory, kept?.postIds);
  // On an unknown engine, a later page's address may not show that it is one.
  const opening = memory && !view.engine ? memoOf(memory, id)?.opening : undefined;
  const isFirst = read.isFirst && (opening ? posts[0]?.id === opening.id : read.certain || id === own);
  const { topic, forums } = describe({ ...read, isFirst }, id, origin);
  return { forums, topics: [topic], posts: isFirst ? markOpening(posts) : posts, problem: read.problem, note: read.doubt && guessOf(read) };
}
