const TOPICS_PER_PAGE = 25;
const PATH = /\/forums\/(0|1|42)-(\d+)-(\d+)-(\d+)-0-(\d+)-0-([^/]*)\.htm$/;
const JVCARE_DIGITS = '0A12B34C56D78E9F';

export interface Address {
  /** `0` is a list, `42` a topic and `1` a legacy topic. */
  mode: string;
  forum: string;
  topic: string;
  page: number;
  slug: string;
}

export function readAddress(url: string | undefined): Address | undefined {
  const [, mode, forum = '', topic = '', page, offset, slug = ''] = PATH.exec(url?.replace(/[?#].*/, '') ?? '') ?? [];
  if (!mode) return undefined;
  return { mode, forum, topic, slug, page: mode === '0' ? Math.floor((Number(offset) - 1) / TOPICS_PER_PAGE) + 1 : Number(page) };
}

export function listPath({ forum, slug }: Pick<Address, 'forum' | 'slug'>, page: number): string {
  return `/forums/0-${forum}-0-1-0-${(page - 1) * TOPICS_PER_PAGE + 1}-0-${slug}.htm`;
}

export function topicPath({ mode, forum, topic, slug }: Address, page: number): string {
  return `/forums/${mode}-${forum}-${topic}-${page}-0-1-0-${slug}.htm`;
}

/** The site writes some links as `<span class="JvCare CODE">`, two letters of CODE to a byte. */
export function hiddenLink(className: string | undefined): string | undefined {
  const code = /\bJvCare\s+([0-9A-F]+)\b/.exec(className ?? '')?.[1];
  return code && Buffer.from(code.replace(/./g, (digit) => JVCARE_DIGITS.indexOf(digit).toString(16)), 'hex').toString();
}
