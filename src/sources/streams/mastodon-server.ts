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

/** Why the server would give nothing. A feed that is off raises no error: it only stays empty. */
export function whyClosed(instance: Instance | undefined, { byHashtag, hasToken }: { byHashtag: boolean; hasToken: boolean }): string | undefined {
  const { local, remote } = instance?.configuration?.timelines_access?.[byHashtag ? 'hashtag_feeds' : 'live_feeds'] ?? {};
  if ([local, remote].some((level) => level !== 'disabled' && (level !== 'authenticated' || hasToken))) return undefined;
  const feed = byHashtag ? 'hashtag feeds' : 'public feed';
  const instead = byHashtag ? '' : '. Follow hashtags instead, with "hashtags: [one, another]"';
  return local === 'disabled' && remote === 'disabled' ? `the server has switched its ${feed} off${instead}` : `the server shows its ${feed} only to members, so it needs a token${instead}`;
}

/** The address of a hashtag's page stands for that hashtag. */
export function timelinesOf(url: string, hashtags: string[] | undefined): Timeline[] {
  const [, ofPage] = /^\/tags\/((?:[^/%]|%[\da-f]{2})+)\/?$/i.exec(new URL(url).pathname) ?? [];
  const tags = hashtags ?? (ofPage && [new URLSearchParams(`tag=${ofPage}`).get('tag') ?? '']);
  if (!tags) return [{ name: 'public', streamPath: '/api/v1/streaming/public', restPath: '/api/v1/timelines/public' }];
  return tags.map((tag) => ({ name: `#${tag}`, streamPath: `/api/v1/streaming/hashtag?tag=${encodeURIComponent(tag)}`, restPath: `/api/v1/timelines/tag/${encodeURIComponent(tag)}` }));
}
