import type { Task } from '../../model/source.js';
import { DAY } from '../../model/time.js';
import type { Harvest, Memory, Page, Site } from '../site.js';
import { parseJson, readCategories, readFeed, readTopic, readTopicList } from './api.js';
import { feedTask, nextPage, skippedIds, type FeedStep } from './feed.js';

const CHUNK_SIZE = 20;

type Step =
  | FeedStep
  | { kind: 'categories'; fallback: boolean }
  | { kind: 'tags'; page: number; downTo: number }
  | { kind: 'topic' | 'chunk'; topicId: string }
  | { kind: 'confirm'; postId: number };

interface State {
  /** The highest post id seen. */
  head?: number;
  /** The categories that have been asked about, and when. */
  categories?: string[];
  categoriesAt?: number;
  /** Topics' tags have been read up to this time. Left out on forums that use none. */
  taggedUntil?: number;
}

type Yield = Harvest<Step, State>;

/** The forum's root, with a final slash, from any of its addresses. It may sit in a folder. */
export function discourseRoot(url: string): string {
  const { origin, pathname } = new URL(url);
  return `${origin}${pathname.replace(/\/(t|c|u|tags?|latest|categories|top|hot|new|about|posts|search)([/.].*)?$/, '').replace(/\/+$/, '')}/`;
}

export function isDiscoursePage(text: string): boolean {
  return /<meta[^>]{0,100}content=["']Discourse\b|id=["']data-discourse-setup|^\s*\{\s*"(latest_posts|post_stream)"/i.test(text);
}

function categoriesTask(fallback: boolean): Task<Step> {
  const path = fallback ? 'categories.json?include_subcategories=true' : 'site.json';
  return { key: path, path, lane: 'fresh', step: { kind: 'categories', fallback } };
}

/** Tags belong to topics, and the feed of posts lacks them. */
function tagsTask(page: number, downTo: number, time?: number): Task<Step> {
  const key = page ? `tags:${downTo}` : 'tags';
  const lane = page && !downTo ? 'backfill' : 'fresh';
  return { key, path: page ? `latest.json?page=${page}` : 'latest.json', lane, time, conditional: !page, step: { kind: 'tags', page, downTo } };
}

const recheckTask = (path: string, step: Step): Task<Step> => ({ key: path, path, lane: 'recheck', step });

const topicGone = (topicId: string, memory: Memory<State>): Yield => ({ deletedTopics: [topicId], deletedPosts: memory.postIds(topicId) });

function onFeed(root: string, data: unknown, task: Task<FeedStep>, state: State): Yield {
  const feed = readFeed(root, data);
  if (task.step.before === undefined && feed.ids.length === 0) throw new Error('it lists no posts. The forum may be empty or private');
  const known = state.categories ?? [];
  const unknown = [...new Set(feed.topics.flatMap(({ forumId }) => (forumId && !known.includes(forumId) ? [forumId] : [])))];
  return {
    ...feed,
    deletedPosts: [...feed.deletedPosts, ...skippedIds(feed, task.step.before)],
    tasks: [...(unknown.length && state.categoriesAt ? [categoriesTask(false)] : []), ...nextPage(task, feed)],
    state: { ...state, head: Math.max(state.head ?? 0, ...feed.ids), categories: [...known, ...unknown] },
  };
}

function onCategories(data: unknown, fallback: boolean, state: State, now: number): Yield {
  const { forums, usesTags } = readCategories(data);
  if (forums.length === 0 && fallback) throw new Error('it lists no categories');
  const startTags = usesTags && state.taggedUntil === undefined;
  return {
    forums,
    // Forums with very many categories leave them out of /site.json.
    tasks: [...(forums.length ? [] : [categoriesTask(true)]), ...(startTags ? [tagsTask(0, 0)] : [])],
    state: {
      ...state,
      categories: [...new Set([...(state.categories ?? []), ...forums.map((forum) => forum.id)])],
      categoriesAt: now,
      taggedUntil: startTags ? 0 : state.taggedUntil,
    },
  };
}

function onTags(root: string, data: unknown, { page, downTo }: { page: number; downTo: number }, state: State): Yield {
  const { topics, more } = readTopicList(root, data);
  const times = topics.flatMap(({ pinned, activeAt }) => (pinned || activeAt === undefined ? [] : [activeAt]));
  const oldest = Math.min(...times);
  return {
    topics,
    tasks: more && times.length && oldest > downTo ? [tagsTask(page + 1, downTo, oldest)] : [],
    state: { ...state, taggedUntil: Math.max(state.taggedUntil ?? 0, ...times) },
  };
}

function onTopic(root: string, data: unknown, topicId: string, memory: Memory<State>): Yield {
  const { stream, listed, ...topic } = readTopic(root, data);
  if (!listed) return topicGone(topicId, memory);
  if (topic.ids.length === 0) throw new Error('it holds no posts');
  const tasks: Task<Step>[] = [];
  if (stream) {
    // A post that left its topic may have been moved rather than deleted. The feed tells which.
    const present = new Set(stream);
    for (const postId of memory.postIds(topicId).map(Number)) {
      if (!present.has(postId)) tasks.push(recheckTask(`posts.json?before=${postId + 1}`, { kind: 'confirm', postId }));
    }
    const unread = stream.filter((id) => !topic.ids.includes(id));
    for (let end = unread.length; end > 0; end -= CHUNK_SIZE) {
      const query = unread.slice(Math.max(end - CHUNK_SIZE, 0), end).map((id) => `post_ids[]=${id}`).join('&');
      tasks.push(recheckTask(`t/${topicId}/posts.json?${query}`, { kind: 'chunk', topicId }));
    }
  }
  return { ...topic, tasks };
}

export function discourseSite(url: string): Site<Step, State> {
  const root = discourseRoot(url);
  return {
    base: root,

    poll: ({ state = {} }, now) => [
      ...(now - (state.categoriesAt ?? 0) > DAY ? [categoriesTask(false)] : []),
      feedTask({ kind: 'feed', downTo: state.head ?? 0 }),
      ...(state.taggedUntil === undefined ? [] : [tagsTask(0, state.taggedUntil)]),
    ],

    recheck: (topicId) => [recheckTask(`t/${topicId}.json`, { kind: 'topic', topicId })],

    read(page, task, memory) {
      const data = parseJson(page.text);
      const { step } = task;
      const state = memory.state ?? {};
      switch (step.kind) {
        case 'feed':
          return onFeed(root, data, { ...task, step }, state);
        case 'categories':
          return onCategories(data, step.fallback, state, page.fetchedAt);
        case 'tags':
          return onTags(root, data, step, state);
        case 'topic':
          return onTopic(root, data, step.topicId, memory);
        case 'chunk':
          return readTopic(root, data);
        case 'confirm': {
          const feed = readFeed(root, data);
          return { ...feed, deletedPosts: [...feed.deletedPosts, ...(feed.ids.includes(step.postId) ? [] : [String(step.postId)])] };
        }
      }
    },

    missing(status, { step }, memory) {
      if (step.kind === 'categories' && !step.fallback) return { tasks: [categoriesTask(true)] };
      if (step.kind !== 'topic' && step.kind !== 'chunk') return undefined;
      // A 403 may be the forum's door closing on us, so it is left an error rather than taken for a deletion.
      return status === 404 || status === 410 ? topicGone(step.topicId, memory) : undefined;
    },

    parse({ text }: Page) {
      const data = parseJson(text);
      return Object.hasOwn(Object(data) as object, 'post_stream') ? readTopic(root, data) : readFeed(root, data);
    },
  };
}
