import { z } from 'zod';

/** The second is for servers before version 4, and for other software. */
export const INSTANCE_PATHS = ['/api/v2/instance', '/api/v1/instance'];

const access = z.object({ local: z.string().optional(), remote: z.string().optional() }).optional();
const instanceSchema = z.object({
  version: z.string().optional(),
  urls: z.object({ streaming_api: z.string().nullish() }).nullish(),
  configuration: z
    .object({
      urls: z.object({ streaming: z.string().nullish() }).nullish(),
      timelines_access: z.object({ live_feeds: access, hashtag_feeds: access }).nullish(),
    })
    .nullish(),
});

export type Instance = z.output<typeof instanceSchema>;

export interface Timeline {
  /** `public`, or a hashtag with its sign. */
  name: string;
  streamPath: string;
  restPath: string;
}

export function readInstance(text: string): Instance | undefined {
  try {
    const { data } = instanceSchema.safeParse(JSON.parse(text));
    return (data?.version ?? data?.configuration ?? data?.urls) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** The host is given as a WebSocket address, and speaks SSE over HTTP too. */
export function streamingOrigin(instance: Instance | undefined): string | undefined {
  const url = (instance?.configuration?.urls?.streaming ?? instance?.urls?.streaming_api)?.replace(/^ws/, 'http');
  return url && /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : undefined;
}

export const TRY_HASHTAGS = 'Follow hashtags instead, with "hashtags: [one, another]"';

interface Asker {
  byHashtag: boolean;
  hasToken: boolean;
}

/** The halves of a feed, the server's own statuses and those of others, that are closed to the asker. */
function closedHalves(instance: Instance | undefined, { byHashtag, hasToken }: Asker): { half: 'local' | 'remote'; isOff: boolean }[] {
  const levels = instance?.configuration?.timelines_access?.[byHashtag ? 'hashtag_feeds' : 'live_feeds'] ?? {};
  return (['local', 'remote'] as const).flatMap((half) => (levels[half] === 'disabled' || (levels[half] === 'authenticated' && !hasToken) ? [{ half, isOff: levels[half] === 'disabled' }] : []));
}

/** Why the server would give nothing. A feed that is off raises no error: it only stays empty. */
export function whyClosed(instance: Instance | undefined, asker: Asker): string | undefined {
  const closed = closedHalves(instance, asker);
  if (closed.length < 2) return undefined;
  const [feed, instead] = asker.byHashtag ? ['hashtag feeds', ''] : ['public feed', `. ${TRY_HASHTAGS}`];
  return closed.every(({ isOff }) => isOff) ? `the server has switched its ${feed} off${instead}` : `the server shows its ${feed} only to members, so it needs a token${instead}`;
}

/** Why a feed that is not closed would lack half of its statuses. */
export function whyHalved(instance: Instance | undefined, asker: Asker): string | undefined {
  const [closed] = closedHalves(instance, asker);
  if (!closed) return undefined;
  const whose = closed.half === 'local' ? 'its own accounts' : 'other servers';
  return `the server leaves the statuses of ${whose} out of its ${asker.byHashtag ? 'hashtag feeds' : 'public feed'}${closed.isOff ? '' : ' unless it is given a token'}${asker.byHashtag ? '' : `. ${TRY_HASHTAGS}`}`;
}

/** The address of a hashtag's page stands for that hashtag. */
export function timelinesOf(url: string, hashtags: string[] | undefined): Timeline[] {
  const [, ofPage] = /^\/tags\/((?:[^/%]|%[\da-f]{2})+)\/?$/i.exec(new URL(url).pathname) ?? [];
  const tags = hashtags ?? (ofPage && [new URLSearchParams(`tag=${ofPage}`).get('tag') ?? '']);
  if (!tags) return [{ name: 'public', streamPath: '/api/v1/streaming/public', restPath: '/api/v1/timelines/public' }];
  return tags.map((tag) => ({ name: `#${tag}`, streamPath: `/api/v1/streaming/hashtag?tag=${encodeURIComponent(tag)}`, restPath: `/api/v1/timelines/tag/${encodeURIComponent(tag)}` }));
}
