import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Head, Model } from './model.js';

/** Goes up with any change to tokens, hashes or features, since older weights would then mean nothing. */
const FORMAT = 1;
const FIRST_LINE = /^boucle-sentiment (\d+) ([\da-f]{64})\n/;
/** A file's first line is within this many bytes, and names its content. */
export const FIRST_LINE_BYTES = 96;

interface Description {
  lang: string;
  lists: [hash: number, score: number][][];
  heads: (Omit<Head, 'hashed'> & { size: number })[];
}

const checksum = (content: Buffer): string => createHash('sha256').update(content).digest('hex');

/** A line with the format and a checksum; then, gzipped, a line of JSON and each head's bytes. */
export function encodeModel({ lang, lists, heads: all }: Model): Buffer {
  const heads = all.filter((head) => head !== undefined);
  const description: Description = { lang, lists: lists.map((list) => [...list].sort(([a], [b]) => a - b)), heads: heads.map(({ hashed, ...rest }) => ({ ...rest, size: hashed.length })) };
  const content = Buffer.concat([Buffer.from(`${JSON.stringify(description)}\n`), ...heads.map(({ hashed }) => Buffer.from(hashed.buffer, hashed.byteOffset, hashed.length))]);
  return Buffer.concat([Buffer.from(`boucle-sentiment ${FORMAT} ${checksum(content)}\n`), gzipSync(content)]);
}

function contentOf(file: Buffer): Buffer {
  const [line, format, sum] = FIRST_LINE.exec(file.toString('latin1', 0, FIRST_LINE_BYTES)) ?? [];
  if (!line) throw new Error('it is not a sentiment model');
  if (Number(format) !== FORMAT) throw new Error(`it is in format ${format}, and this version of Boucle reads format ${FORMAT}`);
  try {
    const content = gunzipSync(file.subarray(line.length));
    if (checksum(content) === sum) return content;
  } catch (cause) {
    throw new Error('it is truncated or damaged', { cause });
  }
  throw new Error('it is damaged');
}

export function decodeModel(file: Buffer): Model {
  const content = contentOf(file);
  let at = content.indexOf('\n') + 1;
  const { lang, lists, heads } = JSON.parse(content.toString('utf8', 0, at)) as Description;
  const read = heads.map(({ size, ...rest }) => ({ ...rest, hashed: new Int8Array(content.buffer, content.byteOffset + (at += size) - size, size) }));
  return { lang, lists: lists.map((list) => new Map(list)), heads: read as Model['heads'] };
}
