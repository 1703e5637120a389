import type { CheerioAPI } from 'cheerio/slim';
import type { Forum, Post, Topic } from '../../model/post.js';
import { htmlToText } from '../html-text.js';
import { loadHtml } from '../load-html.js';
import { readEach, type Page } from '../site.js';
import { readAddress, topicPath, type Address } from './address.js';
import { activityTime, postTime } from './dates.js';
import { readForumName, readMarkup } from './markup.js';
import { readPayload } from './payload.js';
import type { Printed, PrintedRow } from './printed.js';

const POSTS_PER_PAGE = 20;
const DELETED_ACCOUNT = 'Pseudo supprimé';
const NOT_OWN_WORDS = ['signature-msg', 'messageUser__signature', 'info-edition-msg', 'message__spoilHead', 'barre-head'];

export interface Row {
  topic: Topic & { activeAt: number };
  address: Address;
  replies: number;
  lastPage: number;
}

/** A list has rows; a topic page has a topic and posts. */
export interface ForumPage {
  forums: Forum[];
  rows: Row[];
  topic?: Topic;
  posts: Post[];
  page: number;
  pageCount: number;
  problem?: string;
}

/** Smileys become their codes and stickers their addresses, as their author typed them. */
function ownWords(html: string): string {
  return htmlToText(html, ({ name, attribs }, classes) => {
    if (name === 'blockquote' || classes.some((token) => NOT_OWN_WORDS.includes(token))) return '';
    return name === 'img' ? (attribs['data-code'] ?? attribs.alt) : attribs['data-src-background'];
  });
}

/** The payload is the surer of the two, and the markup says the same if the payload changes shape. */
function readPrinted(html: string, $: CheerioAPI): Printed {
  try {
    return readPayload(html) ?? readMarkup($);
  } catch (error) {
    const markup = readMarkup($);
    if (markup.rows.length + markup.messages.length === 0) throw error;
    return markup;
  }
}

function toRow(row: PrintedRow, page: Page): Row {
  const address = readAddress(row.href);
  if (!address) throw new Error(`"${row.href}" is not the address of a topic`);
  return {
    address,
    replies: row.replies,
    lastPage: readAddress(row.lastPageHref)?.page ?? Math.floor(row.replies / POSTS_PER_PAGE) + 1,
    topic: {
      id: address.topic,
      title: row.title,
      forumId: address.forum,
      url: new URL(topicPath(address, 1), page.url).href,
      author: row.author || DELETED_ACCOUNT,
      pinned: row.pinned,
      activeAt: activityTime(row.lastActivity, page.fetchedAt),
    },
  };
}

/** What the site serves for a topic that does not exist. */
export function isMissingTopic(html: string): boolean {
  return html.length < 5000 && /http-equiv=["']refresh["'][^>]*\/forums\.htm/i.test(html);
}

export function readForumPage(source: Page): ForumPage {
  const address = readAddress(source.url);
  if (!address) throw new Error(`${source.url} is not the address of a jeuxvideo.com forum or topic`);
  const $ = loadHtml(source.text);
  const printed = readPrinted(source.text, $);
  const page = printed.page ?? address.page;
  const name = readForumName($, address.forum);
  const frame = { forums: name ? [{ id: address.forum, name }] : [], page, pageCount: printed.pageCount ?? page };
  if (address.mode === '0') {
    const { items, problem } = readEach(printed.rows, (row) => toRow(row, source));
    return { ...frame, rows: items, posts: [], problem };
  }

  const served = { ...address, topic: printed.topicId ?? address.topic };
  const link = (number: number): string => new URL(topicPath(served, number), source.url).href;
  let previous = 0;
  const { items: posts, problem } = readEach(printed.messages, (message): Post => {
    previous = postTime(message.date, previous);
    return {
      id: message.id,
      time: previous,
      author: message.author || DELETED_ACCOUNT,
      topicId: served.topic,
      text: ownWords(message.html),
      html: message.html,
      url: `${link(page)}#post_${message.id}`,
      lang: 'fr',
      editedAt: message.editDate ? postTime(message.editDate, previous) : undefined,
      opening: page === 1 && message === printed.messages[0],
    };
  });
  return { ...frame, rows: [], topic: { id: served.topic, title: printed.title, forumId: address.forum, url: link(1) }, posts, problem };
}
