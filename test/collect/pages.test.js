import { describe, expect, test } from 'vitest';
import { pagesSite } from '../../src/sources/pages/site.ts';
import { serve } from '../support/helpers.js';
import { collecting } from '../support/warehouse.js';

const RULES = { follow: '.list a, a.next', within: 'main', item: 'h2', item_exclude: '.stars', tags: '.tag' };
const html = (main, outside = '') => `<html><head><title>Kitchen</title></head><body><nav><i class="tag">menu</i></nav><main>${main}</main>${outside}</body></html>`;
const list = (title, ...hrefs) => `<h1>${title}</h1><ul class="list">${hrefs.map((href) => `<li><a href="${href}">Dish</a> is good</li>`).join('')}</ul>`;
const dish = (title, ...tags) => `<h2>${title}</h2><p>Take ${tags.map((tag) => `<i class="tag">${tag}</i>`).join(' ')}</p>`;
const KITCHEN = { '/': html(list('Dishes', 'soups', 'pies')), '/soups': html(dish('Leek', 'salt') + dish('Pea', 'mint')), '/pies': html(dish('Apple', 'sugar')) };

/** A site of `pages`, which a test may change between runs. A function answers by itself. */
async function crawling(given, rules = RULES, starts = ['/']) {
  const pages = { ...given };
  const site = await serve(({ pathname, search }, _request, response) => {
    const page = pages[pathname + search];
    return typeof page === 'function' ? page(response) : page;
  });
  const stored = collecting(site, { type: 'pages', url: undefined, urls: starts.map((path) => site.url + path), ...rules });
  return {
    ...stored,
    site,
    pages,
    fetched: () => site.requests.filter((path) => path !== '/robots.txt'),
    found: () => stored.posts().map(({ topic, tags }) => `${topic}: ${tags}`).sort(),
  };
}

describe('documents', () => {
  test('a tag goes to the nearest item above, whatever the nesting, and counts once', async () => {
    const main = `<i class="tag">early</i><div><h2 id="leek">Leek <b class="stars">5</b></h2></div><p><b><i class="tag"> Sea\n Salt</i></b> <i class="tag">sea salt</i></p>
      <section id="pea"><h2>Pea</h2></section><i class="tag">Crème</i><script>"no text"</script><h2>Pea</h2>`;
    const { collect, posts, topics, site } = await crawling({ '/': html(list('Dishes', 'soups')), '/soups': html(main, '<i class="tag">late</i>') });
    await collect();
    expect(posts()).toMatchObject([
      { id: '/soups#leek', topic: 'Leek', tags: ['sea salt'], url: `${site.url}/soups#leek`, forum: 'Dishes', time: null, author: null },
      { id: '/soups#pea', topic: 'Pea', tags: ['crème'], url: `${site.url}/soups#pea`, text: 'Pea\nCrème' },
      { id: '/soups#pea~2', topic: 'Pea', tags: [], url: `${site.url}/soups` },
    ]);
    expect(topics()).toHaveLength(3);
  });

  test('with no selector but tags, each start page is one, under its heading or title', async () => {
    const { collect, found } = await crawling({ '/a': '<h1>Leek</h1><i>salt</i>', '/b': '<title>Pea</title><p>Green' }, { tags: 'i' }, ['/a', '/b']);
    await collect();
    expect(found()).toEqual(['Leek: salt', 'Pea: ']);
  });

  test('an item that is a card is titled by its heading', async () => {
    const { collect, found } = await crawling({ '/': `<article>${dish('Leek', 'salt')}</article>` }, { item: 'article', tags: '.tag' });
    await collect();
    expect(found()).toEqual(['Leek: salt']);
  });

  test('a link left open ends at the next one', async () => {
    const { collect, found } = await crawling({ '/': '<h1>Leek</h1><a class="tag">salt <a>and</a> more' }, { tags: '.tag' });
    await collect();
    expect(found()).toEqual(['Leek: salt']);
  });

  test('a saved page gives the same ones, and an index none', async () => {
    const { collect, posts, site } = await crawling(KITCHEN);
    await collect();
    const saved = (path) => pagesSite({ ...RULES, urls: [`${site.url}/`] }).parse({ url: site.url + path, text: KITCHEN[path], fetchedAt: 0 }).posts;
    expect(['/', '/soups', '/pies'].flatMap(saved).map(({ id, text }) => [id, text]).sort()).toEqual(posts().map(({ id, text }) => [id, text]).sort());
  });
});

describe('links', () => {
  test('each page of the site is fetched once, and belongs to the first index that names it', async () => {
    const pages = {
      ...KITCHEN,
      '/a/': html(`<base href="/">${list('First', 'soups#leek', 'soups#pea', 'mailto:cook@example.org', 'javascript:void(0)', 'https://elsewhere.invalid/tarts', 'http://[')}`),
      '/b/': html(list('Second', '../soups', '../pies', '../a/')),
    };
    const { collect, fetched, posts } = await crawling(pages, { ...RULES, follow: '.list' }, ['/a/', '/b/']);
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(fetched()).toEqual(['/a/', '/b/', '/soups', '/pies']);
    expect(posts().map(({ topic, forum }) => `${topic} ${forum}`).sort()).toEqual(['Apple Second', 'Leek First', 'Pea First']);
  });

  test.each(['/?page=2', '/more'])('an index that goes on at %s and back gives no document of its own', async (second) => {
    const pages = { ...KITCHEN, '/': html(`${list('Dishes', 'soups')}<a class="next" href="${second}">Next</a>`), [second]: html(`${list('Dishes', 'pies', 'soups')}<a class="next" href="/">Next</a>`) };
    const { collect, fetched, found } = await crawling(pages, { ...RULES, item: undefined });
    expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 0 });
    expect(fetched()).toEqual(['/', '/soups', second, '/pies']);
    expect(found()).toEqual(['Apple: sugar', 'Leek: salt,mint']);
  });

  test('a listing that only turns pages gives the documents of each', async () => {
    const next = (href) => `<a class="next" href="${href}">Go on</a>`;
    const { collect, found } = await crawling({ '/': html(dish('Leek', 'salt'), next('/page/2')), '/page/2': html(dish('Pea'), next('/')) });
    await collect();
    expect(found()).toEqual(['Leek: salt', 'Pea: ']);
  });

  test('two addresses of one page give its documents once', async () => {
    const { collect, found } = await crawling({ ...KITCHEN, '/': html(list('Dishes', 'old', 'pies')), '/old': (response) => void response.writeHead(301, { location: '/pies' }).end() });
    await collect();
    expect(found()).toEqual(['Apple: sugar']);
  });
});

describe('a later run', () => {
  test('adds nothing where nothing changed', async () => {
    const { collect, fetched } = await crawling(KITCHEN);
    await collect();
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 0, edited: 0, deleted: 0 });
    expect(fetched()).toEqual(['/', '/soups', '/pies']);
  });

  test('keeps ids, updates tags and drops what has vanished', async () => {
    const { collect, pages, found } = await crawling(KITCHEN);
    await collect();
    Object.assign(pages, { '/soups': html(dish('Onion') + dish('Leek', 'pepper')), '/pies': html('<p>None today</p>') });
    expect(await collect()).toMatchObject({ outcome: 'ok', added: 1, edited: 1, deleted: 2 });
    expect(found()).toEqual(['Leek: pepper', 'Onion: ']);
  });

  test('keeps the documents of a page whose markup has changed', async () => {
    const { collect, pages, found } = await crawling(KITCHEN);
    await collect();
    pages['/pies'] = KITCHEN['/pies'].replaceAll('h2', 'h3');
    expect(await collect()).toMatchObject({ failedPages: 1, deleted: 0, error: expect.stringContaining('item: "h2"') });
    expect(found()).toContain('Apple: sugar');
  });

  test('starts with the pages that a stopped one left', async () => {
    const stop = new AbortController();
    const { collect, pages, fetched, found } = await crawling({ ...KITCHEN, '/pies': () => stop.abort() });
    expect(await collect({ signal: stop.signal })).toMatchObject({ outcome: 'stopped' });
    pages['/pies'] = KITCHEN['/pies'];
    await collect();
    expect(fetched()).toEqual(['/', '/pies', '/soups']);
    expect(found()).toHaveLength(3);
  });
});

describe('trouble', () => {
  test('dead links, "not found" pages and other files are warnings, however many in a row', async () => {
    const pages = { ...KITCHEN, '/': html(list('Dishes', 'a', 'b', 'c', 'soft', 'file', 'pies')), '/soft': html('<h1>Page not found</h1><h2>Sorry</h2>'), '/file': '%PDF-1.4' };
    const { collect, found } = await crawling(pages, { follow: RULES.follow, tags: 'main .tag' });
    for (const added of [1, 0]) expect(await collect()).toMatchObject({ outcome: 'ok', failedPages: 5, added });
    expect(found()).toEqual(['Kitchen: sugar']);
  });

  test('a wrong "item" fails the run even where every page could pass for an index', async () => {
    const { collect } = await crawling({ ...KITCHEN, '/soups': html(list('See', 'pies')), '/pies': html(list('See', 'soups')) });
    expect(await collect()).toMatchObject({ outcome: 'failed', error: expect.stringContaining('item: "h2"') });
  });

  test.each(['follow', 'within', 'item', 'tags'])('a "%s" that matches nothing fails the run by name, until it is corrected', async (key) => {
    const { collect, found, status } = await crawling({ ...KITCHEN, '/': html(list('Dishes', 'soups', 'pies', 'dead')) });
    const failure = { outcome: 'failed', error: expect.stringContaining(`${key}: ".typo"`) };
    expect([await collect({ [key]: '.typo' }), await collect({ [key]: '.typo' })]).toMatchObject([failure, failure]);
    expect(await collect()).toMatchObject({ outcome: 'ok' });
    expect(found()).toEqual(['Apple: sugar', 'Leek: salt', 'Pea: mint']);
    expect(await status()).toMatchObject({ completeFrom: 0, waiting: 0, failing: 0 });
  });
});
