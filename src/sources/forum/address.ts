import type { Profile } from '../../model/profile.js';

/** In these functions, a path is an address without its origin: `/viewtopic.php?t=5`. */
export const pathOf = (url: string | URL): string => new URL(url).pathname + new URL(url).search;

const SESSION = /(?<=[?&;])(?:(?:phpsessid|sessionid|session_id|jsessionid|csrfkey|_xftoken|hilit|highlight|utm_\w+)=[^&;]*|sid=[^&;]*|s=(?:[\da-f]{32})?(?=[&;]|$))[&;]?/gi;
/** A short `sid` that is all that tells a script's pages apart is no session. */
const SECTION_ID = /\/(?!index\.|view(?:topic|forum)\.)\w+\.(?:php|aspx?|cgi|jsp)\?sid=\d{1,6}$/;
const PAGING = /(?<=[?&;])(?:start|st|offset|page|pagina|paged|pg|seite|pageno|page_id)=\d+[&;]?|(?:\/page[-/]?|\/p|-page-?|-p)\d+(?=\/?$|\.html?$|\/?\?)|(?<=(?:topic|board)[=,]\d+)\.\d+|(?<=^\/[tf]\d+)p\d+(?=-)/gi;
const FIRST_PAGE = /(?:(?:start|st|offset)=0|\.0|[^t=.\d]1|(?:page|pagina|paged|pg|seite|pageno)=[01])[&;]?$/i;
/** These lead into the middle of a topic, or to its neighbour. */
const DETOUR = /[?&;](?:pid|msg|id_post|goto|view|do|prev_next)=|[?&;]action=(?:lastpost|newpost|next)|\/viewtopic\.php\?(?:.*&)?t=\d+.*&p=|\/(?:viewtopic|showthread)\.php\?(?:.*&)?p=\d+.*&t=|\/showthread\.php\?.*&p=|\.(?:msg\d+|new)|\/(?:latest|unread|lastpost|post-\d+)\/?$|-(?:lastpost|newpost|post-\d+|next\w+)\.html|\/(?:topic|d|t)\/(?:\d+\/[^/]+|\d+-[^/]*|[^/]+\/\d+)\/\d+$/i;
/** What a crawl has no business asking for. */
const ACTION = /(?:^|[/?&;=_.-])(?:log-?(?:in|out|off)|sign-?(?:in|up|out)|register|ucp|posting|new(?:reply|thread|topic)|reply|quote|report|edit|delete|subscribe|search|print(?:thread|page)?|rss|atom|feed|sort(?:by)?|order(?:by)?|direction|filter|calendar|attachments?|download|mark-?read|faq|help|contact|privacy|terms)(?:[=&;/]|\.php|\.html?|$)|\.(?:jpe?g|png|gif|webp|svg|pdf|zip|css|js|xml|mp[34])(?:\?|$)/i;
const ROUTE = /^(.*?\/)(?:[\w-]+\.php|index\.html?$|(?:threads?|topics?|topico|discussions?|categor(?:y|ies)|d|posts?|members|profile|user|whats-new|recent|all)(?:\/|$)|[tc]\/[^/]+\/\d|(?:thread|forum)-\d+.*\.html|forums?\/(?:\d+(?:[-/]|$)|[^/]*\.\d+(?:\/|$)))/;

const NO_YEAR = String.raw`(?!(?:19|20)\d\d-)`;
const TOPIC_WORDS = 'threads?|topics?|topicos?|discussions?|sujets?|thema|temas?|hilos?|questions?';
const ANY_TOPIC = new RegExp(
  [
    String.raw`[/?](?:${TOPIC_WORDS}|t|d)/${NO_YEAR}(\d+)(?=-|\.html?|/?$|/?\?|/[^/\d])`,
    String.raw`[/?](?:${TOPIC_WORDS})/[^/?]*\.(\d+)(?=/|$)`,
    String.raw`/t/[^/?]*[^/?\d][^/?]*/(\d+)`,
    String.raw`/(?:${TOPIC_WORDS})[-_]?(\d+)(?=\.html?|-[a-z]|-\d+-\d+\.html|/|$)`,
    String.raw`(?:topic|thread|read|sujet)[\w.]*\?(?:.*[&;])?(?:t|tid|id)=(\d+)`,
    String.raw`[?&;](?:show)?(?:topic|thread)(?:_?id)?=(\d+)`,
  ].join('|'),
  'i',
);
const ANY_FORUM = /(?:viewforum|forumdisplay|showforum|board|category)[\w.]*\?(?:.*[&;])?(?:f|fid|id)=(\d+)|[?&;](?:board|showforum)=(\d+)|\/(?:forums?|boards?|categor(?:y|ies))[/-](?:[^/?]*\.)?(\d+)(?:-[^/?]*|\.html?)?\/?$/i;

const tidy = (path: string): string => path.replace(/[?&;]+$/, '');

export const withoutSession = (path: string): string => (SECTION_ID.test(withoutPaging(path)) ? path : tidy(path.replace(SESSION, '').replace('?&', '?')));
export const withoutPaging = (path: string): string => tidy(path.replace(PAGING, ''));
export const isDetour = (path: string): boolean => DETOUR.test(path);
export const isAction = (path: string): boolean => ACTION.test(path.replace(/[^/?&=]*-[^/?&=]*-[^/?&=]*/g, 'slug'));

export function isFirstPage(path: string): boolean {
  return (path.match(PAGING) ?? []).every((paging) => FIRST_PAGE.test(paging));
}

/** The folder that a board is in, with a final slash, where its address shows that. */
export function rootOfPath(path: string): string | undefined {
  return ROUTE.exec(path.replace(/\?.*/, ''))?.[1];
}

/** What stays the same on every page of a list or topic. */
export function stemOf(path: string): string {
  const [name = '', query = ''] = withoutPaging(path).split('?');
  return `${name.replace(/(?:\/index\.(?:php|html?)|\.html?|\/+)$/, '')}${query ? `?${query.split('&').sort().join('&')}` : ''}` || '/';
}

export const firstGroup = (pattern: RegExp, text: string): string | undefined => pattern.exec(text)?.slice(1).find(Boolean);

/** Tells topics from lists by their addresses. */
export interface Routes {
  topicId: (path: string) => string | undefined;
  forumId: (path: string) => string | undefined;
}

export function routesOf({ topic_url, forum_url }: Profile): Routes {
  const [topic, forum] = [topic_url ? new RegExp(topic_url) : ANY_TOPIC, forum_url ? new RegExp(forum_url) : ANY_FORUM];
  const topicId = (path: string): string | undefined => firstGroup(topic, path) ?? firstGroup(topic, withoutPaging(path));
  return { topicId, forumId: (path) => (topicId(path) ? undefined : (firstGroup(forum, path) ?? firstGroup(forum, withoutPaging(path)))) };
}

/** An id for a topic whose address follows no known pattern. A short number may be part of a title, so only a long one stands alone. */
export function looseId(path: string): string {
  const stem = stemOf(path);
  const [only, another] = [...stem.matchAll(/(?<=[/=])\d{5,}(?=[-/&]|$)|(?<=[-._]t?)\d{5,}$/g)];
  // Some engines count from 000001 in each forum's folder.
  const isLocal = only !== undefined && (only[0].startsWith('0') || /\d.*\/\d+$/.test(stem));
  return firstGroup(ANY_TOPIC, withoutPaging(path)) ?? (only && !another && !isLocal ? only[0] : stem.replace(/^\//, ''));
}
