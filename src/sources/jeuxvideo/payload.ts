import { gunzipSync } from 'node:zlib';
import { z } from 'zod';
import { shaped } from '../shape.js';
import type { Printed } from './printed.js';

const MAX_PAYLOAD_BYTES = 20_000_000;
const DELETED = 'msg-deleted';

const id = z.union([z.number(), z.string()]).transform(String);

const payload = z.object({
  topicId: id.nullish(),
  topicTitleField: z.string().nullish(),
  pagerView: z.object({ currentPage: z.number(), pageCount: z.number() }).nullish(),
  listTopics: z
    .array(
      z.object({
        title: z.string(),
        url: z.string(),
        lastPageUrl: z.string().nullish(),
        stateTopic: z.string().nullish(),
        stateIcon: z.string().nullish(),
        author: z.object({ pseudo: z.string().nullish() }).nullish(),
        responsesCount: z.number(),
        realLastMessageDate: z.string(),
      }),
    )
    .nullish(),
  listMessage: z
    .array(
      z.object({
        id,
        renderedText: z.string(),
        stateMessage: z.string().nullish(),
        publishedDate: z.string(),
        publishedAuthorName: z.string().nullish(),
        updatedDate: z.string().nullish(),
      }),
    )
    .nullish(),
});

function unpack(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_PAYLOAD_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? new Error(`its embedded data unpacks to more than ${MAX_PAYLOAD_BYTES / 1e6} MB`, { cause: error }) : error;
  }
}

/** The data that pages carry for their script since 2026: JSON in base64, gzipped or not. */
export function readPayload(html: string): Printed | undefined {
  const encoded = /window\.jvc\.forumsAppPayload\s*=\s*["']([^"']+)/.exec(html)?.[1];
  if (!encoded) return undefined;
  const bytes = Buffer.from(encoded, 'base64');
  const json = bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes) : bytes;
  const data = shaped(payload, JSON.parse(json.toString()));
  if (!data.listTopics && !data.listMessage) return undefined;
  return {
    topicId: data.topicId ?? undefined,
    title: data.topicTitleField ?? undefined,
    page: data.pagerView?.currentPage,
    pageCount: data.pagerView?.pageCount,
    rows: (data.listTopics ?? [])
      .filter((row) => row.stateTopic !== DELETED)
      .map((row) => ({
        title: row.title,
        href: row.url,
        author: row.author?.pseudo ?? undefined,
        replies: row.responsesCount,
        lastActivity: row.realLastMessageDate,
        pinned: row.stateIcon?.startsWith('pinned') ?? false,
        lastPageHref: row.lastPageUrl ?? undefined,
      })),
    messages: (data.listMessage ?? [])
      .filter((message) => message.stateMessage !== DELETED)
      .map((message) => ({
        id: message.id,
        author: message.publishedAuthorName ?? undefined,
        date: message.publishedDate,
        editDate: message.updatedDate ?? undefined,
        html: message.renderedText,
      })),
  };
}
