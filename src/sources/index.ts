import { siteOf, type CrawlType, type SourceConfig } from '../model/source.js';
import { webLink } from '../model/text.js';
import { discourseRoot, discourseSite, isDiscoursePage } from './discourse/site.js';
import { pathOf, rootOfPath } from './forum/address.js';
import { leads, looksLikeBoard, startPaths } from './forum/crawl/start.js';
import { viewOf, type BoardOptions } from './forum/page/view.js';
import { forumSite } from './forum/site.js';
import { readAddress } from './jeuxvideo/address.js';
import { jeuxvideoSite } from './jeuxvideo/site.js';
import { pagesSite } from './pages/site.js';
import type { Page, Site } from './site.js';

export type SiteOptions = BoardOptions & Pick<SourceConfig, 'pinned' | 'pages'>;

const SITES: Record<CrawlType, (options: SiteOptions) => Site> = {
  discourse: ({ url }) => discourseSite(url),
  jeuxvideo: ({ url, pinned }) => jeuxvideoSite(url, pinned),
  forum: forumSite,
  ludopedia: (options) => forumSite({ ...options, engine: 'ludopedia' }),
  pages: ({ url, pages }) => pagesSite(pages ?? { urls: [url] }),
};

export function siteFor(type: CrawlType, options: SiteOptions): Site {
  return SITES[type](options);
}

export function typeOfAddress(url: string): CrawlType | undefined {
  if (siteOf(url) === 'ludopedia.com.br' || /^\/topico\/\d+/.test(pathOf(url)) && /[?&]pagina=/.test(url)) return 'ludopedia';
  return siteOf(url) === 'jeuxvideo.com' || readAddress(url) ? 'jeuxvideo' : undefined;
}

export function typeOfPage(page: Page, options: BoardOptions): CrawlType | undefined {
  if (isDiscoursePage(page.text)) return 'discourse';
  return looksLikeBoard(viewOf(page, options)) ? 'forum' : undefined;
}

/** Addresses on a page that is no forum by itself, which may show that it is one's front page. */
export function leadsOf(page: Page, options: BoardOptions): string[] {
  return leads(viewOf(page, options)).map((path) => new URL(page.url).origin + path);
}

/** What tells one forum from another, whichever of its addresses is given. A change of scheme or port is no new forum. */
export function forumIdentity(url: string): string {
  const board = readAddress(url)?.forum;
  if (board) return `${siteOf(url)}/${board}`;
  const folder = siteOf(url) === 'ludopedia.com.br' ? '' : new URL(discourseRoot(url)).pathname;
  return siteOf(url) + (rootOfPath(pathOf(url)) ?? folder).replace(/\/$/, '');
}

export function isSameForum(a: string, b: string): boolean {
  if (!webLink(a) || !webLink(b)) return a === b;
  return forumIdentity(a) === forumIdentity(b) && new URL(a).port === new URL(b).port;
}

/** The pages that may show what a forum runs on. Its front page comes first, since the page that was named may be gone, or closed to robots. */
export function pagesToDetect(url: string): string[] {
  const isDiscourseRoute = discourseRoot(url).length < new URL(url).origin.length + new URL(url).pathname.length;
  return [...new Set([...(isDiscourseRoute ? [discourseRoot(url)] : []), ...startPaths(url).map((path) => new URL(url).origin + path)])];
}
