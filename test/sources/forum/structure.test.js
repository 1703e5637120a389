import { describe, expect, test } from 'vitest';
import { expected, page, parsed, POSTS } from '../../support/pages.js';

const date = ({ day, clock }) => `${day} Feb 2024, ${clock}`;
const each = (post, posts) => posts.map(post).join('\n');
const member = ({ author }) => `<a href="/people/${encodeURIComponent(author)}">${author}</a>`;
const card = (p) => `<div class="x1"><div class="x2">${member(p)} <span>${date(p)}</span></div><div class="x3"><p>${p.text}</p></div><div class="x4"><a href="#">Reply</a> <a href="#">Like</a></div></div>`;
const SIDEBAR = `<div class="col">${['Why is my crumb so dense every single time', 'Best flour for a beginner on a budget', 'Dutch oven or baking steel, which is better', 'Overnight proofing in a cold garage', 'Show us your weekend loaves please'].map(
  (title, index) => `<div class="k"><h4><a href="/talk/other-${'abcde'[index]}">${title}</a></h4><p>${title.split(' ').reverse().join(' ')}, and some more words from its first post…</p>by <a href="/people/u${index}">baker${index}</a> <span>0${index + 1} Mar 2024, 10:00</span></div>`,
).join('')}</div>`;

const LAYOUTS = {
  'cards with meaningless classes': (posts) => each(card, posts),
  'cards beside a box of other topics': (posts) => `<div>${each(card, posts)}</div>${SIDEBAR}`,
  'two table rows a post': (posts) =>
    `<table>${each((p) => `<tr><td class="bold"><a name="${p.id}"></a><a href="#${p.id}">Re: Starter smells odd</a> by <a class="user" href="/${p.id % 7}x">${p.author}</a>: <span class="s"><b>${p.clock}</b> On <b>Feb ${p.day}</b>, <b>2024</b></span></td></tr><tr><td class="w"><div class="narrow">${p.text}</div><p class="s">3 Likes</p></td></tr>`, posts)}</table>`,
  'a table with the author beside the text, and the date in a row below': (posts) =>
    `<table><tr><th>Author</th><th>Message</th></tr>${each((p, i) => `<tr><td><b>${p.author}</b><br>Apprentice<br>Joined: 0${9 - i} Jan 201${i}<br>Posts: ${p.id % 90}</td><td>${p.text}</td></tr><tr><td><a href="#top">Top</a></td><td>Posted: ${date(p)}</td></tr>`, posts)}</table>`,
  'no markup but rules and line breaks': (posts) => `<div><hr>${each((p) => `<b>${p.author}</b> - <i>${date(p)}</i><br>${p.text}<br><hr>`, posts)}</div>`,
  'a definition list': (posts) => `<dl>${each((p) => `<dt>Posted by ${p.author} on ${date(p)}</dt><dd>${p.text}</dd>`, posts)}</dl>`,
  'a heading, a date and paragraphs, side by side': (posts) => `<main>${each((p) => `<h3>${p.author}</h3><small>${date(p)}</small><p>${p.text}</p>`, posts)}</main>`,
  'the name, the text and the date in one cell': (posts) => `<table>${each((p) => `<tr><td>${member(p)} ${p.text} <br><span class="gray"><span data-xutime="${Date.parse(`2024-02-${p.day}T${p.clock}Z`) / 1000}">${p.day}/2</span> #${p.id % 9}</span></td></tr>`, posts)}</table>`,
  'the byline under the text': (posts) => `<ul>${each((p) => `<li><div class="t">${p.text}</div><div class="f">— <span class="nick">${p.author}</span>, ${date(p)}</div></li>`, posts)}</ul>`,
  'replies nested in what they answer': (posts) => posts.reduceRight((inner, p) => `<ol><li class="c"><div class="h"><cite>${p.author}</cite> says: <a href="#c${p.id}">${date(p)}</a></div><p>${p.text}</p>${inner}</li></ol>`, ''),
  'an opening post in markup of its own': ([first, ...rest]) =>
    `<section class="q"><div class="q-by">Asked by ${member(first)} on ${date(first)}</div><div class="q-words">${first.text}</div></section><h2>Replies</h2><div>${each(card, rest)}</div>`,
  'signatures longer than the posts, and dates of joining and editing': (posts) =>
    each((p, i) => `<div class="box"><div class="left"><strong>${member(p)}</strong><dl><dt>Joined</dt><dd>0${i + 1} May 2015, 10:00</dd></dl></div><div class="right"><div class="when">${date(p)}</div><div class="words">${p.text}</div><div>Last edited by ${p.author} on 20 Feb 2024, 10:0${i}</div><div class="sig">${p.author} bakes in a wood oven built by hand over three summers, and will tell anyone about it at great length.</div></div></div>`, posts),
  'a text that is closed before a quote and opened again after it': (posts) =>
    `<table>${each((p) => `<tr><td><b>${p.author}</b><br>Regular<br>Posts: 187<br>Location: Leeds upon Aire</td><td><div>Posted: ${date(p)}</div><div><span class="postbody"></span><table><tr><td><b>Ann wrote:</b></td></tr><tr><td class="quote">Keep it warm.</td></tr></table><span class="postbody">${p.text}<br>_________________<br>Bake on</span></div></td></tr>`, posts)}</table>`,
  'a byline that is called a signature': (posts) =>
    each((p) => `<div class="answer"><div class="prose">${p.text}</div><div class="post-signature">answered <span title="2024-02-${p.day} ${p.clock}:00Z">Feb ${p.day}</span><div>${member(p)}</div></div></div>`, posts),
  'names with no link, between a menu and a box of other members': (posts) =>
    `<a href="/members/all">Members</a><div class="crumbs"><a href="/">Index</a></div><div>${each((p) => `<div class="blk"><h2>${date(p)}</h2><dl><dt><strong>${p.author}</strong></dt><dd>Posts: 88</dd></dl><div class="postmsg">${p.text}</div></div>`, posts)}</div>${SIDEBAR}`,
  'a clock under its day': (posts) => each((p) => card(p).replace(`<span>${date(p)}</span>`, `<div>${p.day} February 2024</div><div>${p.clock}</div>`), posts),
  'a German byline in prose': (posts) => each((p) => `<div class="k"><div class="kopf">Am ${p.day}.2.2024 um ${p.clock} Uhr schrieb ${p.author}:</div><div class="t">${p.text}</div></div>`, posts),
  'the headers of a mail': (posts) => each((p) => `<div class="m"><b>From:</b> ${p.author}<br><b>Date:</b> ${date(p)}<br><br>${p.text}</div>`, posts),
  'XHTML with empty elements': (posts) => `<iframe src="/ad"/><textarea/>${each((p) => card(p).replace('<span>', '<i class="icon"/><span>'), posts)}`,
};

describe('a page of an unknown engine', () => {
  describe.each([4, 2, 1])('with %i posts', (count) => {
    test.each(Object.keys(LAYOUTS))('%s', (layout) => {
      const posts = POSTS.slice(0, count);
      expect(parsed(page(LAYOUTS[layout](posts))).brief).toEqual(expected(posts));
    });
  });

  test("a quote is in the html and not in the text, and its byline is not the post's", () => {
    const quote = `<blockquote><cite><a href="/people/old">Oldtimer</a> wrote on 01 Feb 2020, 10:00</cite>Never throw a starter away.</blockquote>`;
    const { brief, posts } = parsed(page(each((p, i) => card(p).replace('<p>', `${i % 2 ? quote : ''}<p>`), POSTS)));
    expect(brief).toEqual(expected());
    expect(posts.map(({ html }) => html.includes('Never throw'))).toEqual([false, true, false, true]);
  });

  test('a guest is named though there is no link, and a post with only a picture is a post', () => {
    const html = page(each(card, POSTS)).replace(member(POSTS[1]), '<span>Passer-by</span>').replace(POSTS[2].text, '<img src="/loaf.jpg">');
    expect(parsed(html).brief.map(({ author, text }) => [author, text]).slice(1, 3)).toEqual([['Passer-by', POSTS[1].text], ['Zoé L.', '']]);
  });

  test('two posts that are alike in everything are two posts', () => {
    const { posts } = parsed(page(each(card, [POSTS[0], POSTS[2], POSTS[2]])));
    expect(new Set(posts.map(({ id }) => id)).size).toBe(3);
  });

  test.each([[(i) => `Post ${i} of topic 2`], [() => 'I agree with all of this']])('posts that say nearly or quite the same are all found', (text) => {
    const posts = POSTS.slice(0, 2).map((post, index) => ({ ...post, text: text(index) }));
    expect(parsed(page(each(card, posts))).brief).toEqual(expected(posts));
  });

  test('an accepted answer that is shown twice is one post', () => {
    const numbered = (p) => card(p).replace('class="x1"', `class="x1" data-message-id="${p.id}"`);
    expect(parsed(page(each(numbered, [POSTS[0], POSTS[2], ...POSTS.slice(1)]))).posts).toHaveLength(4);
  });

  test('a date in a sentence is no byline', () => {
    const post = { ...POSTS[0], text: 'It began on 12 March 2019 at 10:30 and I tried these things' };
    expect(parsed(page(card(post))).brief).toEqual(expected([post]));
  });

  test('a lone short post in an old table is not taken to be the whole page', () => {
    const html = page(`Bakers BB<br>Sourdough and other slow breads<table><tr><td><b>Zoé L.</b><br>Member<p>Posts: 55</td><td><font>posted ${date(POSTS[2])}</font><hr><font>Same here</font></td></tr></table>`);
    expect(parsed(html).brief).toEqual(expected([POSTS[2]]));
  });

  test('a bare age counts back from the fetch', () => {
    const html = page(each((p, i) => card(p).replace(date(p), ['2y', '3d'][i]), POSTS.slice(0, 2)));
    expect(parsed(html).brief.map(({ time }) => time)).toEqual(['2022-03-13T12:00', '2024-03-10T12:00']);
  });

  test('a table of forums with their last posts gives no posts', () => {
    const row = (name, index) => `<tr><td><a href="/go.cgi?n=${index}">${name}</a><br><span>All about ${name}, for beginners and for old hands</span></td><td>12</td><td>${date(POSTS[index])}<br>${member(POSTS[index])}</td></tr>`;
    for (const names of [['Loaves'], ['Loaves', 'Ovens', 'Flours']]) expect(() => parsed(page(`<table><tr><th>Forum</th></tr>${each(row, names)}</table>`))).toThrow('no posts');
  });

  test('the title and the forum come from the heading and the breadcrumbs', () => {
    const crumbs = '<div class="breadcrumbs"><a href="/">Home</a> › <a href="/talk/sourdough/">Sourdough</a> › <a href="/talk/starter-smells-odd">Starter smells odd</a></div>';
    expect(parsed(page(crumbs + each(card, POSTS)))).toMatchObject({ topics: [{ title: 'Starter smells odd' }], forums: [{ name: 'Sourdough' }] });
  });

  test('a list of topics with excerpts, and an article, give no posts', () => {
    expect(() => parsed(page(SIDEBAR))).toThrow('no posts');
    expect(() => parsed(page('<p>We have baked bread in this valley since 12 May 1998, and hope to go on for a long time.</p>'))).toThrow('no posts');
  });

  test('posts with no date are not given the time of reading', () => {
    expect(() => parsed(page(each((p) => card(p).replace(date(p), ''), POSTS)))).toThrow('no posts');
  });
});

describe('structured data', () => {
  const iso = ({ day, clock }) => `2024-02-${day}T${clock}:00Z`;
  const thing = (p, type) => ({ '@type': type, text: p.text, datePublished: iso(p), author: { '@type': 'Person', name: p.author } });
  const script = (data) => `<script type="application/ld+json">${JSON.stringify(data)}</script>`;

  test('JSON-LD gives the posts of a page that scripts would draw', () => {
    const head = script({ '@graph': [{ ...thing(POSTS[0], 'DiscussionForumPosting'), headline: 'Acetone', comment: POSTS.slice(1).map((p) => thing(p, 'Comment')) }] });
    expect(parsed(page('<div id="app"></div>', { head }))).toMatchObject({ brief: expected(), topics: [{ title: 'Acetone' }] });
  });

  test('JSON-LD of the opening post neither hides the replies nor adds it to a later page', () => {
    const head = script(thing(POSTS[0], 'DiscussionForumPosting'));
    expect(parsed(page(each(card, POSTS), { head })).brief).toEqual(expected());
    expect(parsed(page(each(card, POSTS.slice(1)), { head })).brief).toEqual(expected(POSTS.slice(1)));
  });

  test('microdata is read, with replies inside the opening post', () => {
    const parts = (p) => `<span itemprop="author" itemscope><meta itemprop="name" content="${p.author}"></span><meta itemprop="datePublished" content="${iso(p)}"><div itemprop="text">${p.text}</div>`;
    const replies = each((p) => `<div itemscope itemtype="https://schema.org/Comment">${parts(p)}</div>`, POSTS.slice(1));
    expect(parsed(page(`<div itemscope itemtype="https://schema.org/DiscussionForumPosting">${parts(POSTS[0])}${replies}</div>`)).brief).toEqual(expected());
  });
});
