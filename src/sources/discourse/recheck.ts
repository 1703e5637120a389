import type { Task } from '../../model/source.js';
import type { Harvest, Memory } from '../site.js';
import type { PostList, readTopic } from './api.js';

const CHUNK_SIZE = 20;

/** A post that left its topic may have been moved rather than deleted, and a 404 may be a slip. The feed tells which. */
interface ConfirmStep {
  kind: 'confirm';
  postId: number;
  /** The post is the latest of this topic, which answered that it is gone. */
  missingTopic?: string;
}

export type RecheckStep = { kind: 'topic' | 'chunk'; topicId: string } | ConfirmStep;
type Yield = Harvest<RecheckStep, never>;
type Stored = Pick<Memory<unknown>, 'postIds'>;

const recheckTask = (path: string, step: RecheckStep): Task<RecheckStep> => ({ key: path, path, lane: 'recheck', step });
const confirmTask = (postId: number, missingTopic?: string): Task<RecheckStep> => recheckTask(`posts.json?before=${postId + 1}`, { kind: 'confirm', postId, missingTopic });
const topicGone = (topicId: string, stored: Stored): Yield => ({ deletedTopics: [topicId], deletedPosts: stored.postIds(topicId) });

export function topicTask(topicId: string): Task<RecheckStep> {
  return recheckTask(`t/${topicId}.json`, { kind: 'topic', topicId });
}

export function onTopic({ stream, listed, ...topic }: ReturnType<typeof readTopic>, topicId: string, stored: Stored): Yield {
  if (!listed) return topicGone(topicId, stored);
  if (topic.ids.length === 0) throw new Error('it holds no posts');
  if (!stream) return topic;
  const present = new Set(stream);
  const tasks = stored.postIds(topicId).map(Number).filter((id) => !present.has(id)).map((id) => confirmTask(id));
  const unread = stream.filter((id) => !topic.ids.includes(id));
  for (let end = unread.length; end > 0; end -= CHUNK_SIZE) {
    const query = unread.slice(Math.max(end - CHUNK_SIZE, 0), end).map((id) => `post_ids[]=${id}`).join('&');
    tasks.push(recheckTask(`t/${topicId}/posts.json?${query}`, { kind: 'chunk', topicId }));
  }
  return { ...topic, tasks };
}

export function onTopicMissing(topicId: string, stored: Stored): Yield {
  const latest = stored.postIds(topicId).reduce((highest, id) => Math.max(highest, Number(id)), 0);
  return latest ? { tasks: [confirmTask(latest, topicId)] } : { deletedTopics: [topicId] };
}

export function onConfirm(feed: PostList, { postId, missingTopic }: ConfirmStep, stored: Stored): Yield {
  if (!feed.ids.includes(postId)) {
    const { deletedTopics, deletedPosts = [String(postId)] } = missingTopic ? topicGone(missingTopic, stored) : {};
    return { ...feed, deletedTopics, deletedPosts: [...feed.deletedPosts, ...deletedPosts.filter((id) => !feed.ids.includes(Number(id)))] };
  }
  if (!missingTopic || feed.posts.find((post) => post.id === String(postId))?.topicId === missingTopic) return feed;
  // The topic was merged into another. Its posts that this page does not show are looked for in turn.
  const others = stored.postIds(missingTopic).map(Number).filter((id) => !feed.ids.includes(id));
  return { ...feed, tasks: others.map((id) => confirmTask(id)) };
}
