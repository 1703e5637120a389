import { oneLine } from '../../model/text.js';
import { canonical, textOf } from '../table/cells.js';
import { isObject } from '../table/json-row.js';
import { objectReader, type LineReader } from './line.js';

export const RECENT_CHANGES = 'https://stream.wikimedia.org/v2/stream/recentchange';

/** Wikis of one language have its code for a subdomain. Wikidata and Commons have none. */
const LANGUAGE_HOST = /^(?!www\.)([a-z]{2,3})\.wik(?:ipedia|tionary|ibooks|inews|iquote|isource|iversity|ivoyage)\.org$/;

export function isWikimediaAddress(url: string): boolean {
  const { hostname, pathname } = new URL(url);
  return hostname === new URL(RECENT_CHANGES).hostname || /^\/v2\/stream\/(mediawiki\.)?recentchange$/.test(pathname);
}

/** The address of a server stands for its recent changes. */
export function wikimediaStream(url: string): string {
  return /^https?:/i.test(url) && new URL(url).pathname === '/' ? new URL(new URL(RECENT_CHANGES).pathname + new URL(url).search, url).href : url;
}

const partOf = (value: unknown): Record<string, unknown> => (isObject(value) ? value : {});
const nameOf = (value: unknown): string | undefined => oneLine(canonical(textOf(value) ?? '')) || undefined;

/** `wikis` are database names such as frwiki, or hosts. */
export function wikimediaReader(wikis: string[] | undefined): LineReader {
  const wanted = wikis?.map((wiki) => wiki.toLowerCase());
  return objectReader((change, { key }) => {
    const meta = partOf(change.meta);
    // These hold nothing else, so they are told before anything is found missing.
    if (meta.domain === 'canary') return undefined;
    const [wiki, host, title] = [nameOf(change.wiki), nameOf(change.server_name ?? meta.domain), nameOf(change.title)];
    if (!wiki) return 'no wiki';
    if (wanted && !wanted.includes(wiki) && !wanted.includes(host ?? '')) return undefined;
    const time = typeof change.timestamp === 'number' ? Math.round(change.timestamp * 1000) : Date.parse(textOf(meta.dt) ?? '');
    if (!(time > 0 && time < Date.UTC(2100, 0))) return 'unreadable time';

    const { old: before = 0, new: after } = partOf(change.length);
    const { type, bot, namespace } = change;
    return {
      post: {
        id: nameOf(meta.id) ?? key,
        time,
        author: nameOf(change.user),
        forum: wiki,
        topic: title ? { key: `${wiki}/${title}`, title, url: nameOf(change.title_url ?? meta.uri) } : undefined,
        text: canonical(textOf(change.comment) ?? '').trim() || undefined,
        url: nameOf(change.notify_url),
        lang: LANGUAGE_HOST.exec(host ?? '')?.[1],
        fields: { type, bot, namespace, bytes: typeof after === 'number' ? after - Number(before) : undefined },
      },
    };
  });
}
