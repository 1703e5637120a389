import { siteOf, type SourceConfig, type SourceType } from '../model/source.js';
import { discourseRoot, discourseSite, isDiscoursePage } from './discourse/site.js';
import { readAddress } from './jeuxvideo/address.js';
import { jeuxvideoSite } from './jeuxvideo/site.js';
import { pagesSite } from './pages/site.js';
import type { Site } from './site.js';

type SiteOptions = Pick<SourceConfig, 'url' | 'pinned' | 'pages'>;

const SITES: Partial<Record<SourceType, (options: SiteOptions) => Site>> = {
  pages: ({ url, pages }) => pagesSite(pages ?? { urls: [url] }),
  discourse: ({ url }) => discourseSite(url),
  jeuxvideo: ({ url, pinned }) => jeuxvideoSite(url, pinned),
};

export function siteFor(type: SourceType, options: SiteOptions): Site {
  return (SITES[type] as (options: SiteOptions) => Site)(options);
}

export function typeOfAddress(url: string): SourceType | undefined {
  return siteOf(url) === 'jeuxvideo.com' || readAddress(url) ? 'jeuxvideo' : undefined;
}

export function typeOfPage(text: string): SourceType | undefined {
  return isDiscoursePage(text) ? 'discourse' : undefined;
}

/** What tells one forum from another, whichever of its addresses is given. A change of scheme or port is no new forum. */
export function forumIdentity(url: string): string {
  const board = readAddress(url)?.forum;
  return board ? `${siteOf(url)}/${board}` : siteOf(url) + new URL(discourseRoot(url)).pathname.replace(/\/$/, '');
}

export function isSameForum(a: string, b: string): boolean {
  return forumIdentity(a) === forumIdentity(b) && new URL(a).port === new URL(b).port;
}

/** The front page of the forum that an address may belong to. */
export const frontPageOf = discourseRoot;
