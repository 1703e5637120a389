import { z } from 'zod';
import type { Forum, Post, Topic } from '../../model/post.js';
import { shaped } from '../shape.js';
import { readEach } from '../site.js';
import { ownWords } from './text.js';

const REGULAR_POST = 1;

const time = z.iso.datetime({ offset: true }).transform((text) => Date.parse(text));
const tags = z.array(z.union([z.string(), z.object({ name: z.string() }).transform((tag) => tag.name)])).nullish();
const entries = z.array(z.looseObject({ id: z.number() }));

const apiPost = z.object({
  id: z.number(),
  username: z.string().nullish(),
  created_at: time,
  updated_at: time.nullish(),
  version: z.number().nullish(),
  cooked: z.string(),
  post_number: z.number(),
  topic_id: z.number(),
  topic_slug: z.string().nullish(),
  topic_title: z.string().nullish(),
  category_id: z.number().nullish(),
  locale: z.string().nullish(),
});

const apiTopic = z.object({
  id: z.number(),
  title: z.string().nullish(),
  slug: z.string().nullish(),
  category_id: z.number().nullish(),
  tags,
  pinned: z.boolean().nullish(),
  visible: z.boolean().nullish(),
  bumped_at: time.nullish(),
});

const category = z.object({ id: z.number(), name: z.string(), parent_category_id: z.number().nullish() });

export interface PostList {
  /** Of every entry, in the site's order, whether it counts or not. */
  ids: number[];
  posts: Post[];
  topics: Topic[];
  /** Hidden, withdrawn, or not a regular post. */
  deletedPosts: string[];
  problem?: string;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(/^\s*</.test(text) ? "it is a web page, not Discourse's JSON. The forum may need a login" : 'it is not valid JSON');
  }
}

function toTopic(root: string, topic: z.output<typeof apiTopic>): Topic {
  return {
    id: String(topic.id),
    title: topic.title ?? undefined,
    forumId: topic.category_id?.toString(),
    url: `${root}t/${topic.slug || 'topic'}/${topic.id}`,
    tags: topic.tags ?? undefined,
    pinned: topic.pinned ?? undefined,
    activeAt: topic.bumped_at ?? undefined,
  };
}

function readPosts(root: string, list: z.output<typeof entries>, defaults: object = {}): PostList {
  const counts = (entry: (typeof list)[number]): boolean =>
    (entry.post_type ?? REGULAR_POST) === REGULAR_POST && !entry.hidden && !entry.user_deleted && !entry.deleted_at;
  const { items, problem } = readEach(list.filter(counts), (entry) => shaped(apiPost, { ...defaults, ...entry }));
  const topics = new Map<string, Topic>();
  const posts = items.map((post): Post => {
    const topic = toTopic(root, { id: post.topic_id, title: post.topic_title, slug: post.topic_slug, category_id: post.category_id });
    topics.set(topic.id, { ...topic, activeAt: Math.max(post.created_at, topics.get(topic.id)?.activeAt ?? 0) });
    return {
      id: String(post.id),
      time: post.created_at,
      author: post.username || '(deleted)',
      topicId: topic.id,
      text: ownWords(post.cooked),
      html: post.cooked,
      url: `${topic.url}/${post.post_number}`,
      lang: post.locale?.split(/[_-]/)[0] || undefined,
      editedAt: (post.version ?? 1) > 1 ? (post.updated_at ?? undefined) : undefined,
      opening: post.post_number === 1,
    };
  });
  const deletedPosts = list.filter((entry) => !counts(entry)).map((entry) => String(entry.id));
  return { ids: list.map((entry) => entry.id), posts, topics: [...topics.values()], deletedPosts, problem };
}

/** `/posts.json`: the latest posts of the whole forum. */
export function readFeed(root: string, data: unknown): PostList {
  return readPosts(root, shaped(z.object({ latest_posts: entries }), data).latest_posts);
}

/** `/t/ID.json` or a chunk of it. `stream` is every post id of the topic; chunks and very long topics have none. */
export function readTopic(root: string, data: unknown): PostList & { stream?: number[]; listed: boolean } {
  const reply = shaped(apiTopic.extend({ post_stream: z.object({ posts: entries, stream: z.array(z.number()).optional() }) }), data);
  const list = readPosts(root, reply.post_stream.posts, { topic_id: reply.id, topic_slug: reply.slug });
  return { ...list, topics: reply.title ? [toTopic(root, reply)] : [], stream: reply.post_stream.stream, listed: reply.visible !== false };
}

/** `/latest.json`: topics by latest activity. */
export function readTopicList(root: string, data: unknown): { topics: Topic[]; more: boolean } {
  const list = shaped(z.object({ topic_list: z.object({ topics: z.array(apiTopic), more_topics_url: z.string().nullish() }) }), data).topic_list;
  return { topics: list.topics.map((topic) => toTopic(root, topic)), more: Boolean(list.more_topics_url) };
}

/** `/site.json` or `/categories.json`. A subcategory that shares its name with another is named with its parent. */
export function readCategories(data: unknown): { forums: Forum[]; usesTags: boolean } {
  const nested = z.object({ categories: z.array(category.extend({ subcategory_list: z.array(category).nullish() })) });
  const reply = shaped(z.object({ categories: z.array(category).optional(), category_list: nested.optional(), top_tags: z.array(z.unknown()).nullish() }), data);
  const all = reply.categories ?? reply.category_list?.categories.flatMap((top) => [top, ...(top.subcategory_list ?? [])]) ?? [];
  const forums = all.map(({ id, name, parent_category_id }) => {
    const parent = all.some((other) => other.id !== id && other.name === name) ? all.find((other) => other.id === parent_category_id) : undefined;
    return { id: String(id), name: parent ? `${parent.name} / ${name}` : name };
  });
  return { forums, usesTags: Boolean(reply.top_tags?.length) };
}
