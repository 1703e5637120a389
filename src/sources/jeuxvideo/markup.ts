import type { CheerioAPI } from 'cheerio/slim';
import { hiddenLink, readAddress } from './address.js';
import type { Printed, PrintedMessage, PrintedRow } from './printed.js';

/** Each selector names the markup of 2026, then the classic one (until April 2026). */
const SELECT = {
  row: 'li.tablesForum__bodyRow[id^="topic-"], .topic-list > li[data-id]:not(.topic-head, .dfp__atf, .message)',
  rowLink: 'a.tablesForum__cellSubject, a.topic-title',
  rowAuthor: '.tablesForum__firstAvatar, .topic-author',
  rowReplies: '.tablesForum__cellText--msg, .topic-count, .topic-count-adm',
  rowDate: '.tablesForum__cellLink, .topic-date',
  rowPin: '.topic-pin-on, .topic-pin-off, img[src*="topic-marque-"]',
  message: 'div.messageUser[id^="message-"], div.bloc-message-forum[data-id]:not(.msg-supprime)',
  author: '.messageUser__label, .bloc-pseudo-msg',
  date: '.messageUser__date, .bloc-date-msg',
  edit: '.messageUser__dateEdit, .info-edition-msg',
  body: '.messageUser__msg, .txt-msg',
  title: '.titleMessagesUsers__title, #bloc-title-forum',
  currentPage: '.pagination__item--current, .page-active',
  pageLinks: '.pagination__button, .bloc-liste-num-page a, .bloc-liste-num-page .JvCare, .pagi-fin-actif, .pagi-suivant-actif',
};

function readRows($: CheerioAPI): PrintedRow[] {
  return $(SELECT.row).toArray().map((element) => {
    const find = (selector: string): ReturnType<CheerioAPI> => $(element).find(selector).first();
    const label = (selector: string): string => (find(selector).attr('title') ?? find(selector).text()).trim();
    return {
      title: label(SELECT.rowLink),
      href: find(SELECT.rowLink).attr('href') ?? '',
      author: label(SELECT.rowAuthor),
      replies: Number(find(SELECT.rowReplies).text().replace(/\D/g, '')),
      lastActivity: label(SELECT.rowDate),
      pinned: find(SELECT.rowPin).length > 0,
    };
  });
}

function readMessages($: CheerioAPI): PrintedMessage[] {
  return $(SELECT.message).toArray().map((element) => {
    const find = (selector: string): ReturnType<CheerioAPI> => $(element).find(selector).first();
    const html = find(SELECT.body).html();
    if (html === null) throw new Error('a post has no body where one is expected');
    find(SELECT.author).find('.bloc-genesis-pass').remove();
    return {
      id: $(element).attr('data-id') ?? $(element).attr('id')?.replace('message-', '') ?? '',
      author: find(SELECT.author).text().trim(),
      date: find(SELECT.date).text(),
      editDate: find(SELECT.edit).text() || undefined,
      html: html.trim(),
    };
  });
}

export function readMarkup($: CheerioAPI): Printed {
  const page = Number($(SELECT.currentPage).first().text()) || undefined;
  const linked = $(SELECT.pageLinks).toArray().map((link) => readAddress($(link).attr('href') ?? hiddenLink($(link).attr('class')))?.page ?? 0);
  return {
    rows: readRows($),
    messages: readMessages($),
    title: $(SELECT.title).first().text().trim() || undefined,
    page,
    pageCount: Math.max(page ?? 0, ...linked) || undefined,
  };
}

/** The name that the page's trail, or else its title, gives a forum. */
export function readForumName($: CheerioAPI, forumId: string): string | undefined {
  const link = $('[class*="breadcrumb"] a[href], .fil-ariane-crumb a[href]').toArray().find(({ attribs }) => {
    const address = readAddress(attribs.href);
    return address?.mode === '0' && address.forum === forumId;
  });
  const title = $('title').first().text().trim();
  const fromTitle = /.* sur le forum (.+?) - \d\d-\d\d-\d{4}/.exec(title) ?? /^Forum (.+?)(?: - page \d+)? - jeuxvideo\.com$/i.exec(title);
  return link ? $(link).text().trim().replace(/^Forum\s+/, '') : fromTitle?.[1];
}
