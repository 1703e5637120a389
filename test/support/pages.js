import { forumSite } from '../../src/sources/forum/site.js';

export const NOW = Date.parse('2024-03-13T12:00:00Z');

/** Made-up posts, long and short, two of them by one member. */
export const POSTS = [
  { id: 48101, author: 'Marguerite', day: 14, clock: '09:05', text: 'My starter smells of nail varnish after a week in the fridge. Is it lost, or can I feed it back to health?' },
  { id: 48117, author: 'rye_guy', day: 14, clock: '11:40', text: 'Feed it twice a day and it will be fine by the weekend.' },
  { id: 48163, author: 'Zoé L.', day: 15, clock: '08:12', text: 'Same here' },
  { id: 48190, author: 'Marguerite', day: 17, clock: '19:30', text: 'It doubled overnight, so the advice was good. Thank you both for the help with it.' },
];

const MENU = '<div id="top"><a href="/">Crumb &amp; Crust</a> <ul><li><a href="/login">Log in</a></li><li><a href="/about">About us</a></li></ul></div>';
const FOOT = '<div id="bottom">Copyright 2003-2024 Crumb &amp; Crust. Last updated 01 March 2024. Nothing here is medical advice, and all of it is bread.</div>';

export function page(main, { head = '', lang = 'en', title = 'Starter smells odd', attributes = '' } = {}) {
  return `<!DOCTYPE html><html lang="${lang}" ${attributes}><head><title>${title} - Crumb &amp; Crust</title>${head}</head><body>${MENU}<h1>${title}</h1>${main}${FOOT}</body></html>`;
}

/** What `boucle parse` makes of a page. */
export function parsed(text, { url = 'https://bread.example/talk/starter-smells-odd', ...options } = {}) {
  const harvest = forumSite({ url, defaultZone: 'UTC', ...options }).parse({ url, text, fetchedAt: NOW });
  return { ...harvest, brief: (harvest.posts ?? []).map(({ author, time, text }) => ({ author, time: new Date(time).toISOString().slice(0, 16), text })) };
}

export const expected = (posts = POSTS) => posts.map(({ author, day, clock, text }) => ({ author, time: `2024-02-${day}T${clock}`, text }));
