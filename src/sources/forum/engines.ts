import type { EngineName, Profile } from '../../model/profile.js';

export interface Engine extends Profile {
  label: string;
  /** A selector that matches on any page of the board. */
  detect: string;
  /** Lists to start from besides the front page, relative to the board's root. */
  lists?: string[];
  /** The parameter that numbers pages, where a page may not link to the next. */
  pageParameter?: string;
  /** A topic's address by its id, where ids can be walked. */
  topicPath?: string;
  zone?: string;
  dayFirst?: boolean;
}

const r = String.raw;
const XENFORO_URLS = { topic_url: r`[/?]threads/(?:[^/&]*\.)?(\d+)(?=[/&]|$)`, forum_url: r`[/?](?:forums|categories)/(?:[^/&]*\.)?(\d+)(?=[/&]|$)` };

/** In the order in which they are tried. */
export const ENGINES: Record<EngineName, Engine> = {
  ludopedia: {
    label: 'Ludopedia',
    detect: '#page-content div.post-top-bar, #page-content a[href*="/topico/"]',
    post: '#page-content div.post-top-bar',
    author: 'a.post-top-bar-user-xs',
    date: 'small.text-muted.block',
    title: '#page-content ol:first > li:eq(3)',
    trail: '#page-content ol:first > li:eq(2)',
    post_id: r`id_post[=_](\d+)`,
    topic_url: r`/topico/(\d+)`,
    forum_url: r`/forum/(\d+)|/forum\?v=(topicos)(?:&pagina=\d+)?$`,
    lists: ['forum?v=topicos'],
    pageParameter: 'pagina',
    topicPath: 'topico/{id}?pagina=1',
    zone: 'America/Sao_Paulo',
    dayFirst: true,
  },
  discourse: {
    label: 'Discourse',
    detect: 'meta[name=generator][content^=Discourse], .crawler-post',
    post: '.crawler-post',
    author: '.creator [itemprop=name], .creator a',
    date: 'time.post-time, .crawler-post-infos time',
    body: '.post',
    quote: 'aside.onebox, .lightbox-wrapper .meta',
    title: '#topic-title h1, h1',
    trail: '.topic-category .category-name, #breadcrumbs [itemprop=name]',
    topic_url: r`/t/(?:[^/?]*[^/?\d][^/?]*/)?(\d+)`,
    forum_url: r`/(latest)(?:\?|$)|/c/(?:[^/?]+/)*(\d+)(?:\?|$)`,
    lists: ['latest'],
  },
  xenforo2: {
    label: 'XenForo 2',
    detect: 'html#XF, html[data-xf], article.js-post',
    post: 'article.message[data-author], article.js-post',
    author: '.message-name .username, .message-name',
    date: '.message-attribution-main time, .message-attribution time',
    body: '.message-body .bbWrapper, .message-body',
    omit: '.bbCodeBlock-expandLink, .bbCodeBlock--code .bbCodeBlock-title, .js-selectToQuoteEnd',
    quote: '.bbCodeBlock--unfurl',
    title: 'h1.p-title-value',
    trail: '.p-breadcrumbs:first a',
    topic_link: '.structItem--thread .structItem-title a[data-tp-primary]',
    post_id: r`^(?:js-)?post-(\d+)$`,
    ...XENFORO_URLS,
  },
  xenforo1: {
    label: 'XenForo 1',
    detect: 'html#XenForo',
    post: 'li.message[data-author]',
    author: '.userText .username',
    date: '.datePermalink .DateTime, .messageMeta .DateTime',
    body: '.messageText',
    omit: '.quoteExpand, .bbCodeCode .type',
    title: '.titleBar h1',
    trail: '.breadcrumb:first .crumbs a',
    topic_link: '.discussionListItem .title a.PreviewTooltip',
    post_id: r`^post-(\d+)$`,
    ...XENFORO_URLS,
  },
  phpbb: {
    label: 'phpBB',
    detect: 'body#phpbb, a[href*="viewforum.php?f="], a[href*="viewtopic.php?f="], a[href*="viewtopic.php?t="]',
    post: 'div.post[id^=p]',
    author: '.author .username, .author .username-coloured, .postprofile .username, .postprofile .username-coloured, .author strong, .postprofile dt',
    date: '.author',
    body: '.content',
    omit: '.codebox > p, .codebox > dt',
    title: 'h2.topic-title, #page-body h2',
    trail: '.breadcrumbs .crumb a, .navlinks .icon-home a',
    topic_link: 'a.topictitle',
    post_id: r`^p(\d+)$|^(\d+)$`,
    // The short forms are those of hosts such as Forumactif.
    topic_url: r`/viewtopic\.php\?(?:[^#]*&)?t=(\d+)|^/t(\d+)-`,
    forum_url: r`/viewforum\.php\?(?:[^#]*&)?f=(\d+)|^/f(\d+)-`,
  },
  vbulletin: {
    label: 'vBulletin',
    detect: 'meta[name=generator][content^=vBulletin], #vbulletin_html, #vb-page-body, [id^=post_message_], [id^=threadbits_forum_]',
    post: 'li.postcontainer, li.postbit, li.b-post, table[id^=post]:has([id^=post_message_]), div[id^=post]:not(#posts, #postlist):has([id^=post_message_])',
    author: 'a.bigusername, .username_container .username, [id^=postmenu_]:not([id$=_menu]), .author [itemprop=name], .author',
    date: '.postdate, .b-post__timestamp, .thead',
    body: '[id^=post_message_], .js-post__content-text',
    // Version 3 marks a quote by nothing but its margin.
    quote: 'div[style*="margin:20px"]:has(> table), div[style*="margin: 5px 20px 20px"]:has(> table)',
    title: '.threadtitle, h1.main-title, td.navbar > strong',
    trail: '#breadcrumb .navbit a, span.navbar a, #breadcrumbs .crumb a',
    topic_link: 'a[id^=thread_title_], a.topic-title',
    post_id: r`^post(?:_message)?_?(\d+)$|^(\d+)$`,
    topic_url: r`/showthread\.php(?:\?(?:[^#]*&)?t(?:hreadid)?=|[?/])(\d+)|/threads/(\d+)`,
    forum_url: r`/forumdisplay\.php(?:\?(?:[^#]*&)?f(?:orumid)?=|[?/])(\d+)|/forums/(\d+)-`,
  },
  invision: {
    label: 'Invision',
    detect: 'body.ipsApp, body[data-pageapp], article.cPost, body#ipboard_body',
    post: 'article[id^=elComment_], div.post_block',
    author: '.cAuthorPane_author a, .cAuthorPane_author strong, .ipsEntry__username, .author.vcard',
    date: '.ipsComment_meta time, .ipsEntry__date time, abbr.published',
    body: '[data-role=commentContent], .post.entry-content',
    omit: '.ipsEdited, span.ipsType_light:has(time), p.edit',
    title: 'h1.ipsType_pageTitle, h1.ipsPageHeader__title, h1.ipsType_pagetitle',
    trail: 'nav.ipsBreadcrumb:first [data-role=breadcrumbList] a',
    post_id: r`^(?:elComment|post_id)_(\d+)$`,
    topic_url: r`[/?]topic/(\d+)-|[?&]showtopic=(\d+)`,
    forum_url: r`[/?]forum/(\d+)-|[?&]showforum=(\d+)`,
  },
  smf: {
    label: 'SMF',
    detect: '#forumposts, #boardindex_table, #messageindex, a[href*="index.php?board="], a[href*="index.php/board,"], a[href*="action=credits"]',
    post: '.post_wrapper',
    author: '.poster h4 > a:not([href*="action=pm"]), .poster h4',
    date: '.keyinfo .postinfo a.smalltext, .keyinfo .smalltext',
    body: '.post .inner, .post',
    omit: '.codeheader',
    title: '#top_subject, .navigate_section:first li:last',
    trail: '.navigate_section:first a',
    post_id: r`^msg_?(\d+)$`,
    topic_url: r`/index\.php[?/](?:[^#]*[&;])?topic[=,](\d+)`,
    forum_url: r`/index\.php[?/](?:[^#]*[&;])?board[=,](\d+)`,
  },
  mybb: {
    label: 'MyBB',
    detect: '.post_body[id^=pid_], a[href*="forumdisplay.php?fid="], a[href*="showthread.php?tid="], script[src*="jscripts/general.js"]',
    post: 'div.post[id^=post_], table[id^=post_]',
    author: '.author_information .largetext, .post_author .largetext',
    date: '.post_date',
    body: '.post_body',
    omit: '.codeblock .title',
    title: '.navigation .active',
    trail: '.navigation:first a, .breadcrumb a',
    post_id: r`^(?:post|pid)_(\d+)$`,
    topic_url: r`/showthread\.php\?(?:[^#]*&)?tid=(\d+)|/thread-(\d+)[-.]`,
    forum_url: r`/forumdisplay\.php\?(?:[^#]*&)?fid=(\d+)|/forum-(\d+)[-.]`,
  },
  vanilla: {
    label: 'Vanilla',
    detect: 'body[id^=vanilla_], body.Vanilla',
    post: '.ItemDiscussion:has(.Message), .ItemComment',
    author: '.Author .Username, .Author',
    date: '.DateCreated',
    body: '.Message',
    title: '.PageTitle h1',
    trail: '.Breadcrumbs:first a',
    topic_link: '.ItemDiscussion .Title a, .ItemDiscussion a.Title',
    // Discussions and comments are numbered apart, so a discussion's id keeps its prefix.
    post_id: r`^Comment_(\d+)$|^(Discussion_\d+)$`,
    topic_url: r`[/=]discussion/(\d+)`,
    forum_url: r`/(discussions)(?:/p\d+)?$|/categories/([\w-]+)(?:/p\d+)?$`,
    lists: ['discussions'],
  },
  nodebb: {
    label: 'NodeBB',
    detect: '#ajaxify-data, [component=post], [component="category/topic"], [component="categories/category"]',
    post: '[component=post][data-pid]:not(.deleted)',
    author: '[itemprop=author] a[data-username], a[data-username]',
    date: '[itemprop=datePublished], .timeago',
    body: '[component="post/content"]',
    title: '[component="topic/title"]',
    trail: 'ol.breadcrumb:first a',
    post_id: r`^(\d+)$`,
    topic_url: r`/topic/(\d+)`,
    forum_url: r`/category/(\d+)`,
    lists: ['categories'],
  },
  flarum: {
    label: 'Flarum',
    detect: '#flarum-json-payload, #flarum-content, #flarum-loading',
    post_id: r`^(\d+)$`,
    topic_url: r`/d/(\d+)`,
    forum_url: r`/(all)(?:\?page=\d+)?$`,
    lists: ['all'],
  },
};

/** schema.org's names for a post and its parts. */
export const MICRODATA: Profile = {
  post: ['DiscussionForumPosting', 'Comment', 'Question', 'Answer', 'SocialMediaPosting'].map((type) => `[itemtype$="/${type}"]`).join(', '),
  author: '[itemprop~=author] [itemprop~=name], [itemprop~=creator] [itemprop~=name], [itemprop~=author]',
  date: '[itemprop~=datePublished], [itemprop~=dateCreated]',
  body: '[itemprop~=text], [itemprop~=articleBody], [itemprop~=commentText]',
};
