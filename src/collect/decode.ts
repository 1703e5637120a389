import { isUtf8 } from 'node:buffer';
import { decodeBuffer } from 'encoding-sniffer';

/** A UTF-8 page with a stray byte still has far more good sequences than bad. Legacy text has almost none. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const foreign = bytes.toString().match(/[^\p{ASCII}]/gu) ?? [];
  return foreign.filter((character) => character === '\ufffd').length * 2 < foreign.length;
}

/**
 * Text in its real character set: a byte-order mark, else UTF-8 if that is what the bytes are (headers are often wrong),
 * else what the header or the page declares, else Windows-1252.
 */
export function decodeText(data: Uint8Array, contentType?: string | null): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || mark === 'feff') return decodeBuffer(bytes);
  const declared = [contentType ?? '', bytes.subarray(0, 4096).toString('latin1')]
    .map((text) => /(?:charset|encoding)\s*=\s*["']?([\w:.-]+)/i.exec(text)?.[1])
    .find((label) => label && !/^utf-?8$/i.test(label));
  // These two are valid UTF-8 by accident.
  const looksLikeAscii = /^(utf-16|iso-2022)/i.test(declared ?? '') && bytes.some((byte) => byte === 0 || byte === 0x1b);
  if (!looksLikeAscii && isMostlyUtf8(bytes)) return new TextDecoder().decode(bytes);
  return decodeBuffer(bytes, { transportLayerEncodingLabel: declared, defaultEncoding: 'windows-1252', maxBytes: 3 });
}
