import { serve } from './helpers.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
export const START = Date.parse('2024-01-20T08:00:00Z');
export const spelled = (time) => {
  const iso = new Date(time).toISOString();
  return `${iso.slice(8, 10)} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}, ${iso.slice(11, 16)}`;
};
const slug = ({ title }) => title.toLowerCase().replace(/\d/g, (digit) => 'abcdefghij'[digit]).replace(/\W+/g, '-');

/** Each skin is the markup and the addresses of one engine, written from its description. `n` counts pages from 1. */
export const SKINS = {
  phpbb: {
    front: '/board/index.php',
    forum: ({ id }, n, size) => `/board/viewforum.php?f=${id}${n > 1 ? `&start=${(n - 1) * size}` : ''}`,
    topic: ({ id, forum }, n, size) => `/board/viewtopic.php?f=${forum.id}&t=${id}${n > 1 ? `&start=${(n - 1) * size}` : ''}`,
    body: 'id="phpbb"',
    session: true,
    crumb: (link) => `<span class="crumb">${link}</span>`,
    title: (text) => `<h2 class="topic-title">${text}</h2>`,
    post: (p, date) =>
      `<div id="p${p.id}" class="post"><dl class="postprofile"><dt>${p.author}</dt><dd>Joined: 01 Jan 2020, 10:00</dd></dl><div class="postbody"><p class="author">by <strong>${p.guest ? `<span class="username">${p.author}</span>` : `<a class="username" href="memberlist.php?u=1">${p.author}</a>`}</strong> » ${date}</p><div class="content">${p.text}</div></div></div>`,
  },
  xenforo2: {
    front: '/',
    forum: ({ id }, n) => `/forums/area.${id}/${n > 1 ? `page-${n}` : ''}`,
    topic: (t, n) => `/threads/${slug(t)}.${t.id}/${n > 1 ? `page-${n}` : ''}`,
    html: 'id="XF"',
    title: (text) => `<h1 class="p-title-value"><span class="label">Help</span> ${text}</h1>`,
    post: (p) =>
      `<article class="message js-post" data-author="${p.author}" data-content="post-${p.id}"><div class="message-attribution-main"><time datetime="${new Date(p.time).toISOString().replace('.000Z', '+0000')}">Monday</time></div><article class="message-body"><div class="bbWrapper">${p.text}</div></article></article>`,
  },
  vbulletin: {
    front: '/index.php',
    forum: ({ id }, n) => `/forumdisplay.php?f=${id}${n > 1 ? `&order=desc&page=${n}` : ''}`,
    topic: ({ id }, n) => `/showthread.php?t=${id}${n > 1 ? `&page=${n}` : ''}`,
    head: '<meta name="generator" content="vBulletin 3.8.7">',
    post: (p, date) =>
      `<table id="post${p.id}"><tr><td class="thead">${date}</td><td class="thead">#<a name="2" href="showpost.php?p=${p.id}">2</a></td></tr><tr><td><div id="postmenu_${p.id}"><a class="bigusername" href="member.php?u=1">${p.author}</a></div></td><td><div id="post_message_${p.id}">${p.text}</div></td></tr></table>`,
  },
  smf: {
    front: '/index.php',
    forum: ({ id }, n, size) => `/index.php?board=${id}.${(n - 1) * size}`,
    topic: ({ id }, n, size) => `/index.php?topic=${id}.${(n - 1) * size}`,
    post: (p, date) => `<div class="post_wrapper"><div class="poster"><h4><a href="index.php?action=profile;u=1">${p.author}</a></h4></div><div class="keyinfo"><div class="smalltext">« <strong>Reply #1 on:</strong> ${date} »</div></div><div class="post"><div class="inner" id="msg_${p.id}">${p.text}</div></div></div>`,
  },
  mybb: {
    front: '/index.php',
    forum: ({ id }, n) => `/forum-${id}${n > 1 ? `-page-${n}` : ''}.html`,
    topic: ({ id }, n) => `/thread-${id}${n > 1 ? `-page-${n}` : ''}.html`,
    head: '<script src="/jscripts/general.js"></script>',
    post: (p, date) => `<div class="post" id="post_${p.id}"><div class="author_information"><span class="largetext">${p.author}</span></div><span class="post_date">${date}</span><div class="post_body" id="pid_${p.id}">${p.text}</div></div>`,
  },
  invision: {
    front: '/',
    forum: ({ id }, n) => `/forum/${id}-area/${n > 1 ? `page/${n}/` : ''}`,
    topic: (t, n) => `/topic/${t.id}-${slug(t)}/${n > 1 ? `page/${n}/` : ''}`,
    body: 'class="ipsApp"',
    post: (p) => `<article id="elComment_${p.id}"><h3 class="cAuthorPane_author"><strong>${p.author}</strong></h3><div class="ipsComment_meta"><time datetime="${new Date(p.time).toISOString()}">a while</time></div><div data-role="commentContent">${p.text}</div></article>`,
  },
  nodebb: {
    front: '/',
    forum: ({ id }, n) => `/category/${id}/area${n > 1 ? `?page=${n}` : ''}`,
    topic: (t, n) => `/topic/${t.id}/${slug(t)}${n > 1 ? `?page=${n}` : ''}`,
    head: '<script id="ajaxify-data" type="application/json">{}</script>',
    post: (p) => `<li component="post" data-pid="${p.id}" data-username="${p.author}" data-timestamp="${p.time}"><div component="post/content">${p.text}</div></li>`,
  },
  /** No known mark, no number in an address, no id on a post. */
  homemade: {
    front: '/',
    forum: ({ name }, n) => `/rooms/${name.toLowerCase()}/${n > 1 ? `${n}/` : ''}`,
    topic: (t, n) => `/chat/${slug(t)}/${n > 1 ? `${n}/` : ''}`,
    unnumbered: true,
    post: (p, date) => `<div class="box"><div class="who"><b>${p.author}</b> <i>${date}</i></div><div class="said">${p.text}</div></div>`,
  },
};

/**
 * A generated board on loopback. A page past the end serves the last one again. Options: `size` of a page, `date` to
 * print a time, `endless` for a pager that always offers one more page, `bareLists` for rows with only a title, and `intercept(url, response)` to answer first.
 */
export async function startFakeBoard(skinName, options = {}) {
  const skin = SKINS[skinName];
  const board = { size: 5, date: spelled, lang: 'en', ...options, forums: [{ id: 1, name: 'Loaves' }, { id: 2, name: 'Ovens' }], topics: new Map(), clock: START, lastId: 5000 };
  let visits = 0;
  const link = (path, text, attributes = '') => `<a ${attributes} href="${(skin.session ? `${path}${path.includes('?') ? '&' : '?'}sid=${String(++visits).padStart(32, 'c')}` : path).replaceAll('&', '&amp;')}">${text}</a>`;
  const pageCount = (items) => Math.max(Math.ceil(items.length / board.size), 1);
  const slice = (items, n) => items.slice((n - 1) * board.size, n * board.size);
  const newest = (topics) => Math.max(...topics.map(({ posts }) => posts.at(-1).time));
  const listed = (forum) => [...board.topics.values()].filter((t) => t.forum === forum || t.everywhere).sort((a, b) => Number(b.pinned ?? 0) - Number(a.pinned ?? 0) || newest([b]) - newest([a]));

  function pager(path, n, asked, count) {
    const numbers = [...new Set([1, n - 1, n, n + 1, count])].filter((one) => one >= 1 && one <= count).sort((a, b) => a - b);
    const next = board.endless ? link(path(asked + 1), 'Next') : '';
    return `<div class="pagination">${board.endless ? '' : numbers.map((one) => (one === n ? `<b>${one}</b>` : link(path(one), one))).join(' ')} ${next}</div>`;
  }
  function frame(title, crumbs, main) {
    const trail = [link(skin.front, 'Home'), ...crumbs].map(skin.crumb ?? String).join(' › ');
    const heading = (skin.title ?? ((text) => `<h1>${text}</h1>`))(title);
    return `<!DOCTYPE html><html lang="${board.lang}" ${skin.html ?? ''}><head><title>${title} - Bakers</title>${skin.head ?? ''}</head><body ${skin.body ?? ''}><nav>${link('/login', 'Log in')} ${link('/about', 'About')}</nav><div class="breadcrumbs">${trail}</div>${heading}${main}<footer>${board.footer ?? ''}</footer></body></html>`;
  }
  const front = () =>
    frame('Bakers', [], `<table>${board.forums.map((f) => `<tr><td>${link(skin.forum(f, 1, board.size), f.name)}</td><td>${listed(f).length} topics</td><td>${listed(f).length ? board.date(newest(listed(f))) : ''}</td></tr>`).join('')}</table>`);
  function list(forum, asked) {
    const topics = listed(forum);
    const n = Math.min(asked, pageCount(topics));
    const row = (t) =>
      `<tr class="${t.pinned ? 'sticky' : ''}"><td>${link(skin.topic({ ...t, forum }, 1, board.size), t.title)}</td><td class="replies">${t.posts.length - 1}</td><td class="views">${++visits}</td><td>${board.date(newest([t]))} by <span class="user">${t.posts.at(-1).author}</span></td></tr>`;
    return frame(forum.name, [], `<table>${slice(topics, n).map(row).join('')}</table>${pager((one) => skin.forum(forum, one, board.size), n, asked, pageCount(topics))}`);
  }
  function topicPage(topic, asked) {
    const n = Math.min(asked, pageCount(topic.posts));
    const posts = [...(board.repeatsOpening && n > 1 ? [topic.posts[0]] : []), ...slice(topic.posts, n)].map((p) => skin.post(p, board.date(p.time)));
    return frame(topic.title, [link(skin.forum(topic.forum, 1, board.size), topic.forum.name)], `<div>${posts.join('')}</div>${pager((one) => skin.topic(topic, one, board.size), n, asked, pageCount(topic.posts))}`);
  }
  function route(path) {
    if ([skin.front, skin.front.replace('index.php', '')].includes(path)) return front();
    for (let n = 1; n < 80; n++) {
      for (const forum of board.forums) {
        if (path === skin.forum(forum, n, board.size)) return list(forum, n);
        for (const topic of board.topics.values()) if (path === skin.topic({ ...topic, forum }, n, board.size)) return topicPage(topic, n);
      }
    }
    return undefined;
  }

  const site = await serve((url, _request, response) => {
    const answer = board.intercept?.(url, response);
    if (answer || response.headersSent) return answer;
    const whole = route((url.pathname + url.search).replace(/[?&]sid=\w+/, ''));
    const html = board.bareLists ? whole?.replace(/(<tr[^>]*><td><a .*?<\/td>).*?<\/tr>/g, '$1</tr>') : whole;
    return html && board.encoding ? void response.writeHead(200, { 'content-type': 'text/html' }).end(Buffer.from(html, board.encoding)) : html;
  }, options.cleanUp);
  return Object.assign(board, site, {
    origin: site.url,
    url: site.url + skin.front,
    pathOf: (id, n = 1) => skin.topic(board.topics.get(id), n, board.size),
    /** Adds posts, seven minutes apart, to a topic that is opened if need be. */
    write(id, count, about = {}) {
      const topic = board.topics.get(id) ?? { id, title: `Question ${id} about crust`, forum: board.forums[id % 2], posts: [], ...about };
      board.topics.set(id, topic);
      for (let made = 0; made < count; made++) {
        const postId = ++board.lastId;
        topic.posts.push({ id: postId, time: (board.clock += 7 * 60_000), author: ['Léa', 'bob_b', 'Chris'][postId % 3], text: `I would try ${slug({ title: String(postId) })} flour, café style.` });
      }
      return topic;
    },
    /** Every post, as an export should have it. */
    written: () => [...board.topics.values()].flatMap((t) => t.posts.map(({ time, author, text }) => ({ time: new Date(time).toISOString(), author, text, topic: t.title, forum: t.forum.name }))).sort((a, b) => a.time.localeCompare(b.time)),
  });
}

export const brief = (posts) => posts.map(({ time, author, text, topic, forum }) => ({ time, author, text, topic, forum }));
