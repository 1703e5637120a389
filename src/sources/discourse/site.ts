import type { Task } from '../../model/source.js';
import { DAY } from '../../model/time.js';
import type { Harvest, Page, Site } from '../site.js';
import { parseJson, readCategories, readFeed, readTopic, readTopicList } from './api.js';
import { feedTask, nextPage, recheckFeed, retryUnread, skippedIds, skipPage, type FeedStep } from './feed.js';
import { onConfirm, onTopic, onTopicMissing, topicTask, type RecheckStep } from './recheck.js';

type Step = FeedStep | RecheckStep | { kind: 'categories'; fallback: boolean } | { kind: 'tags'; page: number; downTo: number };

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

function onFeed(root: string, data: unknown, task: Task<FeedStep>, state: State): Yield {
  const feed = readFeed(root, data);
  const known = state.categories ?? [];
  const unknown = [...new Set(feed.topics.flatMap(({ forumId }) => (forumId && !known.includes(forumId) ? [forumId] : [])))];
  return {
    ...feed,
    deletedPosts: [...feed.deletedPosts, ...skippedIds(feed, task.step.before)],
    tasks: [...(unknown.length && state.categoriesAt ? [categoriesTask(false)] : []), ...nextPage(task, feed)],
    retry: retryUnread(feed),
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

export function discourseSite(url: string): Site<Step, State> {
  const root = discourseRoot(url);
  return {
    base: root,

    poll: ({ state = {} }, now) => [
      ...(now - (state.categoriesAt ?? 0) > DAY ? [categoriesTask(false)] : []),
      feedTask({ kind: 'feed', downTo: state.head ?? 0 }),
      ...(state.taggedUntil === undefined ? [] : [tagsTask(0, state.taggedUntil)]),
    ],

    recheck: (topicIds, { state }) => [...topicIds.map(topicTask), ...(topicIds.length ? recheckFeed(state?.head ?? 0) : [])],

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
          return onTopic(readTopic(root, data), step.topicId, memory);
        case 'chunk':
          return readTopic(root, data);
        case 'confirm':
          return onConfirm(readFeed(root, data), step, memory);
      }
    },

    missing(status, { step }, memory) {
      if (step.kind === 'categories' && !step.fallback) return { tasks: [categoriesTask(true)] };
      if (step.kind !== 'topic' && step.kind !== 'chunk') return undefined;
      // A 403 may be the forum's door closing on us, so it is left an error rather than taken for a deletion.
      return status === 404 || status === 410 ? onTopicMissing(step.topicId, memory) : undefined;
    },

    skip: ({ step, ...task }) => (step.kind === 'feed' ? skipPage({ ...task, step }) : undefined),

    parse({ text }: Page) {
      const data = parseJson(text);
      return Object.hasOwn(Object(data) as object, 'post_stream') ? readTopic(root, data) : readFeed(root, data);
    },
  };
}
