import { serve } from './helpers.js';

const HOUR = 3_600_000;

/** `count` made-up posts, an hour apart and ending at `last`, over five topics and three members. */
export function hourlyPosts(count, { last = Date.parse('2024-03-01T00:00:00Z'), firstId = 1 } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const id = firstId + index;
    return { id, at: last - (count - 1 - index) * HOUR, by: ['ann', 'bob', 'cyd'][id % 3], topic: 1 + (id % 5) };
  });
}

/**
 * Discourse's JSON routes over `posts`: { id, at, by, topic } and any of the API's own fields.
 * A test may change `posts`, `topics` and `categories`, or set `intercept` to answer first.
 */
export async function startFakeDiscourse(posts, { topics = {}, categories = [{ id: 1, name: 'General' }], cleanUp } = {}) {
  const forum = { posts, topics, categories, intercept: () => undefined };
  const topicOf = (id) => ({ id, title: `Topic ${id}`, slug: `topic-${id}`, category_id: 1, ...forum.topics[id] });
  const thread = (id) => forum.posts.filter((post) => post.topic === id);
  function toApi(post) {
    const { at, by, topic: topicId, ...fields } = post;
    const { title, slug, category_id } = topicOf(topicId);
    const about = { topic_id: topicId, topic_title: title, topic_slug: slug, category_id, post_number: thread(topicId).indexOf(post) + 1 };
    return { username: by, created_at: new Date(at).toISOString(), cooked: `<p>Post ${post.id}</p>`, post_type: 1, ...about, ...fields };
  }

  const site = await serve(async (url, request, response) => {
    const intercepted = await forum.intercept(url, request, response);
    if (intercepted !== undefined || response.headersSent) return intercepted;
    const { pathname: path, searchParams: query } = url;
    if (path === '/') return '<html><head><meta name="generator" content="Discourse 3.4"></head></html>';
    if (path === '/site.json') return { categories: forum.categories, top_tags: Object.values(forum.topics).flatMap((topic) => topic.tags ?? []) };
    if (path === '/posts.json') {
      const below = forum.posts.filter((post) => post.id < Number(query.get('before') ?? Infinity));
      return { latest_posts: below.sort((a, b) => b.id - a.id).slice(0, 50).map(toApi) };
    }
    if (path === '/latest.json') {
      const ids = [...new Set(forum.posts.map((post) => post.topic))];
      return { topic_list: { topics: ids.map((id) => ({ ...topicOf(id), bumped_at: new Date(thread(id).at(-1).at).toISOString() })) } };
    }
    const [, id, chunk] = /^\/t\/(\d+)(\/posts)?\.json$/.exec(path) ?? [];
    const all = thread(Number(id)).map(toApi);
    if (all.length === 0) return undefined;
    if (chunk) return { id: Number(id), post_stream: { posts: all.filter((post) => query.getAll('post_ids[]').includes(String(post.id))) } };
    return { ...topicOf(Number(id)), post_stream: { posts: all.slice(0, 20), stream: all.map((post) => post.id) } };
  }, cleanUp);
  return Object.assign(forum, site);
}
