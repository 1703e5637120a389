import { describe, expect, test } from 'vitest';
import { serve } from '../support/helpers.js';
import { collecting } from '../support/warehouse.js';

const columns = (posts, ...keys) => posts.map((post) => keys.map((key) => post[key]));

describe('Ludopedia, on pages written from a description of its markup', () => {
  /** Topics 9 and 7 are listed, 5 and 2 are not, and the other ids are missing. Pages hold two posts and no pager. */
  async function startLudopedia({ hasLists = true } = {}) {
    const topics = { 9: ['05/03/24 10:00', '05/03/24 11:00', '06/03/24 09:30', '07/03/24 08:00', '07/03/24 21:45'], 7: ['01/03/24 12:00'], 5: ['02/01/23 12:00', '03/01/23 12:00'], 2: ['04/01/18 12:00'] };
    const frame = (main) => `<html lang="pt-BR"><body><nav><a href="/topico/{{topico.id}}">{{topico.titulo}}</a></nav><div id="page-content">${main}</div></body></html>`;
    const post = (id) => (date) =>
      `<div class="post-top-bar"><div class="pull-left"><img src="a.png"></div><div class="pull-left"><a class="post-top-bar-user-xs" href="/usuario/x">jogador${date.slice(1, 2)}</a><small class="text-muted block">${date}</small></div></div><div class="corpo">Dúvida ${'abcdefghij'[id]} das ${'xyzwvutsrq'[date[10]]}${'klmnopqrst'[date[1]]} regras.</div>`;
    const site = await serve(({ pathname, searchParams }) => {
      if (pathname === '/forum' && hasLists) return frame(`<ul>${[9, 7].map((id) => `<li><a href="/topico/${id}/duvida">Dúvida ${id}</a> ${topics[id].at(-1)}</li>`).join('')}</ul>`);
      const id = /^\/topico\/(\d+)/.exec(pathname)?.[1];
      if (!topics[id]) return id === '4' ? frame('<p>Tópico não encontrado</p>') : undefined;
      const page = Math.min(Number(searchParams.get('pagina') ?? 1), Math.ceil(topics[id].length / 2));
      const trail = `<ol class="breadcrumb"><li><a href="/"><i></i></a></li><li><a href="/forum">Fórum</a></li><li><a href="/forum?v=topicos&id_forum_tipo=3">Dúvida de Regras</a></li><li>Dúvida ${id}</li></ol>`;
      return frame(trail + topics[id].slice(page * 2 - 2, page * 2).map(post(id)).join(''));
    });
    return { ...site, topics };
  }

  test('topics are found through the lists and by their ids, with dates in São Paulo', async () => {
    const site = await startLudopedia();
    const { collect, posts } = collecting(site, { type: 'ludopedia' });
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 9, failedPages: 0 });
    // January 2018 was summer time there.
    expect(columns(posts(), 'time', 'author', 'topic_id', 'topic', 'forum').filter((_, index) => [0, 8].includes(index))).toEqual([
      ['2018-01-04T14:00:00.000Z', 'jogador4', '2', 'Dúvida 2', 'Dúvida de Regras'],
      ['2024-03-08T00:45:00.000Z', 'jogador7', '9', 'Dúvida 9', 'Dúvida de Regras'],
    ]);
    expect(posts()[8]).toMatchObject({ text: 'Dúvida j das yr regras.', url: `${site.url}/topico/9/duvida?pagina=3` });

    site.topics[9].push('08/03/24 10:00', '09/03/24 10:00');
    expect(await collect()).toMatchObject({ added: 2, edited: 0 });
    expect(site.requests.filter((path) => /topico\/[^9]/.test(path))).toEqual([]);
  });

  test('with no list, the ids are walked both ways from the topic that was named', async () => {
    const site = await startLudopedia({ hasLists: false });
    const { collect, topics } = collecting({ ...site, url: `${site.url}/topico/5/duvida` }, { type: 'ludopedia' });
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 9 });
    site.topics[12] = ['09/03/24 10:00'];
    await collect();
    expect(topics().map(({ topic_id }) => topic_id)).toEqual(['2', '5', '7', '9', '12']);
  });

  test('since ends the walk down the ids', async () => {
    const site = await startLudopedia();
    const { collect } = collecting(site, { type: 'ludopedia', since: '2024-01-01' });
    expect(await collect()).toMatchObject({ added: 6 });
    expect(site.requests.filter((path) => /topico\/[1-4]\b/.test(path))).toEqual([]);
  });
});

test('Flarum is read from the data that its pages embed', async () => {
  const at = (minute) => `2024-02-01T10:${minute}:00+00:00`;
  const frame = (apiDocument, head = '') => `<html><head>${head}</head><body><div id="flarum-loading"></div><script id="flarum-json-payload" type="application/json">${JSON.stringify({ apiDocument })}</script></body></html>`;
  const discussion = (id) => ({
    type: 'discussions', id, attributes: { title: `Oven ${id}`, slug: `${id}-oven`, lastPostedAt: at(30), commentCount: 2 },
    relationships: { tags: { data: [{ type: 'tags', id: '4' }] }, posts: { data: [1, 2, 3].map((n) => ({ type: 'posts', id: id + n })) } },
  });
  const post = (id, number, contentType = 'comment', user = { type: 'users', id: '1' }) =>
    ({ type: 'posts', id, attributes: { number, contentType, createdAt: at(10 + Number(id)), contentHtml: `<blockquote>Quoted</blockquote><p>Post ${id}</p>` }, relationships: { user: { data: user } } });
  const people = [{ type: 'users', id: '1', attributes: { username: 'ines' } }, { type: 'tags', id: '4', attributes: { name: 'Ovens', position: 0 } }];
  const site = await serve(({ pathname, searchParams }) => {
    const isSecond = searchParams.get('page') === '2';
    if (pathname === '/' || pathname === '/all') return frame({ data: [discussion(isSecond ? '1' : '2')], links: isSecond ? {} : { next: '/api/discussions?page[offset]=20' } });
    const id = /^\/d\/(\d)-oven$/.exec(pathname)?.[1];
    const posts = isSecond ? [post(`${id}3`, 3, 'comment', null)] : [post(`${id}1`, 1), post(`${id}2`, 2, 'discussionRenamed'), post('39', 1)];
    return id && frame({ data: discussion(id), included: [...people, ...posts] }, isSecond ? '' : `<link rel="next" href="${pathname}?page=2">`);
  });
  const { collect, posts } = collecting(site);
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
  expect(columns(posts(), 'id', 'author', 'text', 'topic', 'forum')).toEqual([
    ['11', 'ines', 'Post 11', 'Oven 1', 'Ovens'], ['13', 'Guest', 'Post 13', 'Oven 1', 'Ovens'], ['21', 'ines', 'Post 21', 'Oven 2', 'Ovens'], ['23', 'Guest', 'Post 23', 'Oven 2', 'Ovens'],
  ]);
});

test('a Discourse whose API is closed to robots is read from its pages for crawlers', async () => {
  const frame = (main) => `<html><head><meta name="generator" content="Discourse 3.2"></head><body>${main}</body></html>`;
  const post = (n) => `<div id="post_${n}" class="crawler-post"><span class="creator"><a href="/u/a"><span itemprop="name">user${n}</span></a></span><time class="post-time" datetime="2024-02-0${n}T10:00:00Z">Feb</time><div class="post"><aside class="quote">Old</aside><p>Words ${n}</p></div></div>`;
  const site = await serve(({ pathname, search }) => {
    if (pathname === '/robots.txt') return 'User-agent: *\nDisallow: /*.json';
    if (pathname === '/' || pathname === '/latest') return frame('<table><tr><td><a href="/t/rye/12">Rye</a></td><td>February 3, 2024</td></tr></table>');
    const more = '<div class="crawler-post"><a rel="next" href="/t/rye/12?page=2">next page →</a></div>';
    return pathname === '/t/rye/12' ? frame(`<h1>Rye</h1>${search ? post(3) : post(1) + post(2) + more}`) : undefined;
  });
  const { collect, posts } = collecting(site);
  expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
  expect(columns(posts(), 'author', 'text', 'topic_id', 'topic')).toEqual([1, 2, 3].map((n) => [`user${n}`, `Words ${n}`, '12', 'Rye']));
  expect(site.requests.join()).not.toContain('.json');
});
