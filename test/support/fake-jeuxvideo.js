import { gzipSync } from 'node:zlib';
import { serve } from './helpers.js';

const MINUTE = 60_000;
const paris = (options) => new Intl.DateTimeFormat('fr-FR', { timeZone: 'Europe/Paris', ...options });
const printed = (time) => `${paris({ day: '2-digit', month: 'long', year: 'numeric' }).format(time)} à ${paris({ timeStyle: 'medium' }).format(time)}`;
const pagesOf = (items, size) => Math.max(Math.ceil(items.length / size), 1);

export function payloadPage(payload, title = 'Forum Blabla 18-25 ans - jeuxvideo.com') {
  return `<html><head><title>${title}</title></head><script>window.jvc.forumsAppPayload="${gzipSync(JSON.stringify(payload)).toString('base64')}";</script></html>`;
}

/** Forum 51 in the markup of 2026, with made-up topics. Each new post is a minute after the one before. */
export async function startFakeJeuxvideo() {
  let [clock, lastId] = [Date.parse('2026-06-01T08:00:00Z'), 0];
  const topics = new Map();
  const forum = {
    topics,
    intercept: () => undefined,
    wait: (ms) => (clock += ms),
    /** Adds posts to a topic, opening it if need be. */
    write(id, count, about = {}) {
      const topic = Object.assign(topics.get(id) ?? { id, title: `Sujet ${id}`, posts: [] }, about);
      topics.set(id, topic);
      for (let added = 0; added < count; added++) topic.posts.push({ id: (lastId += 8), at: (clock += MINUTE), by: `khey${lastId % 3}`, html: `<p>Message ${lastId}</p>` });
      return topic;
    },
  };
  const link = (topic, page) => `/forums/42-51-${topic.id}-${page}-0-1-0-sujet.htm`;

  function list(page) {
    const listed = [...topics.values()].filter((topic) => !topic.gone).sort((a, b) => !!b.pinned - !!a.pinned || b.posts.at(-1).at - a.posts.at(-1).at);
    const listTopics = listed.slice((page - 1) * 25, page * 25).map((topic) => ({
      title: topic.title,
      url: link(topic, 1),
      lastPageUrl: link(topic, pagesOf(topic.posts, 20)),
      stateIcon: topic.pinned ? 'pinned-on' : 'normal',
      author: { pseudo: 'credited-by-the-list' },
      responsesCount: topic.posts.length - 1,
      realLastMessageDate: printed(topic.posts.at(-1).at),
    }));
    return payloadPage({ listTopics, pagerView: { currentPage: page, pageCount: pagesOf(listed, 25) } });
  }

  const site = await serve((url, request, response) => {
    const intercepted = forum.intercept(url, request, response);
    if (intercepted !== undefined || response.headersSent) return intercepted;
    const [, mode, id, page, offset] = /^\/forums\/(0|42)-51-(\d+)-(\d+)-0-(\d+)-/.exec(url.pathname)?.map(Number) ?? [];
    if (mode === 0) return list((offset - 1) / 25 + 1);
    const topic = topics.get(id);
    if (!topic) return undefined;
    if (topic.gone) return void response.writeHead(410).end('Ce topic a été supprimé');
    const pageCount = pagesOf(topic.posts, 20);
    if (page > pageCount) return void response.writeHead(302, { location: link(topic, 1) }).end();
    const listMessage = topic.posts.slice((page - 1) * 20, page * 20).map((post) => ({
      id: post.id,
      renderedText: post.html,
      publishedDate: printed(post.at),
      publishedAuthorName: post.by,
      updatedDate: post.editedAt ? printed(post.editedAt) : null,
    }));
    return payloadPage({ topicId: id, topicTitleField: topic.title, listMessage, pagerView: { currentPage: page, pageCount } }, topic.title);
  });
  return Object.assign(forum, site, { url: `${site.url}/forums/0-51-0-1-0-1-0-blabla-18-25-ans.htm` });
}
