import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { decode, wideEncoding } from '../../sources/table/encoding.js';

const HEAD_BYTES = 4096;

/** Only a plain file can be read from the middle. `wide` is UTF-16. */
export type Packing = 'plain' | 'gzip' | 'wide';

export async function packingOf(file: string): Promise<Packing> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    const head = buffer.subarray(0, bytesRead);
    return head[0] === 0x1f && head[1] === 0x8b ? 'gzip' : wideEncoding(head) ? 'wide' : 'plain';
  } finally {
    await handle.close();
  }
}

async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return;
  const head: Buffer = first.value;
  async function* whole(): AsyncIterable<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const wide = wideEncoding(head);
  if (!wide) yield* whole();
  else for await (const text of decode(whole(), wide)) yield Buffer.from(text);
}

/** A file's unpacked bytes. `start` must be 0 unless it is plain. */
export async function* bytesOf(file: string, packing: Packing, start: number, signal: AbortSignal): AsyncIterable<Buffer> {
  const stream = createReadStream(file, { start, signal });
  try {
    yield* packing === 'plain' ? (stream as AsyncIterable<Buffer>) : asUtf8(packing === 'gzip' ? pipeline(stream, createGunzip(), () => undefined) : stream);
  } finally {
    stream.destroy();
  }
}
