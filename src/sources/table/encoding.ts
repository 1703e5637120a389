import { isAscii, isUtf8, transcode } from 'node:buffer';
import { decodeBuffer } from 'encoding-sniffer';

export const UTF_8 = 'utf-8';
export const WINDOWS_1252 = 'windows-1252';

/** Node 20's TextDecoder takes Windows-1252 for Latin-1, which lacks € and curly quotes. */
const UPPER_HALF = decodeBuffer(Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index)), { defaultEncoding: WINDOWS_1252 });
/** Over bytes read as Latin-1: a UTF-8 character, or else one byte that is not ASCII. */
const FOREIGN = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** Accents, punctuation and emoji. Windows-1252 forms other UTF-8 characters by accident, as in `é »`. */
const SURELY_UTF_8 = /^(\xc3|\xe2\x80|\xef\xbb|\xf0\x9f)/;

const NOT_TEXT: [start: RegExp, what: string][] = [
  [/^504b0304/, 'a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'an Excel workbook. Save the sheet as CSV'],
  [/^(425a683.3141|fd377a58|28b52ffd|377abcaf)/, 'compressed with something other than gzip. Unpack it first'],
  [/^(50415231|53514c69746520666f|255044462d|89504e47)/, 'not text. Save its rows as CSV or JSON Lines'],
  [/^(fffe0000|0000feff)/, 'in UTF-32. Save it as UTF-8'],
];

const fromWindows1252 = (byte: string): string => UPPER_HALF.charAt(byte.charCodeAt(0) - 128);

/** UTF-16 shows by its mark, or by the zero that goes with each digit and separator. */
export function wideEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 12).toString('hex');
  const what = NOT_TEXT.find(([pattern]) => pattern.test(start))?.[1];
  if (what) throw new Error(`it is ${what}`);
  const sample = head.subarray(0, 4096);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (start.startsWith('fffe') || zerosAt(1) > sample.length / 20 + zerosAt(0) * 4) return 'utf-16le';
  if (start.startsWith('feff') || zerosAt(0) > sample.length / 20 + zerosAt(1) * 4) return 'utf-16be';
  return undefined;
}

/** Cuts the chunks again, so that none ends inside a UTF-8 character. */
async function* wholeCharacters(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length ? Buffer.concat([rest, chunk]) : chunk;
    const tail = bytes.subarray(-3).toString('latin1');
    const end = bytes.length - (/[\xc2-\xf4][\x80-\xbf]*$/.exec(tail)?.[0].length ?? 0);
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** It may take the whole file to tell, since the first accent can be on the last line. */
export async function findEncoding(chunks: AsyncIterable<Buffer>): Promise<string> {
  const seen = { bytes: 0, stray: 0, valid: 0, sure: 0 };
  for await (const chunk of wholeCharacters(chunks)) {
    const wide = seen.bytes === 0 ? wideEncoding(chunk) : undefined;
    if (wide) return wide;
    seen.bytes += chunk.length;
    // Once this is plain, only stray bytes are worth the time that counting takes.
    if (isAscii(chunk) || (seen.sure > 1000 + seen.stray && isUtf8(chunk))) continue;
    for (const character of chunk.toString('latin1').match(FOREIGN) ?? []) {
      seen[character.length === 1 ? 'stray' : 'valid']++;
      if (character.length > 1 && SURELY_UTF_8.test(character)) seen.sure++;
    }
  }
  return seen.stray > Math.max(seen.valid, seen.sure * 20) ? WINDOWS_1252 : UTF_8;
}

/** A byte that is not UTF-8 was typed in by an editor that writes Windows-1252. */
export function fromUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(FOREIGN, (found) => (found.length === 1 ? fromWindows1252(found) : Buffer.from(found, 'latin1').toString()));
}

/** `encoding` is a name as TextDecoder gives it. */
export async function* decode(chunks: AsyncIterable<Buffer>, encoding: string): AsyncIterable<string> {
  if (encoding === UTF_8) {
    // By way of UTF-16 is a third faster.
    for await (const chunk of wholeCharacters(chunks)) yield !isAscii(chunk) && isUtf8(chunk) ? transcode(chunk, 'utf8', 'utf16le').toString('utf16le') : fromUtf8(chunk);
  } else if (encoding === WINDOWS_1252) {
    for await (const chunk of chunks) yield chunk.toString('latin1').replace(/[\x80-\x9f]/g, fromWindows1252);
  } else {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  }
}
