import { SECOND } from '../../model/time.js';

export class SilenceError extends Error {}

/** Passes chunks on, and fails when none comes for `silenceMs`. Time that the reader takes does not count. `cut` closes the connection. */
export async function* unlessSilent(chunks: AsyncIterable<Uint8Array>, silenceMs: number, cut: () => void): AsyncIterable<Buffer> {
  let isSilent = false;
  let timer: NodeJS.Timeout | undefined;
  function watch(): void {
    // After a long write, timers fire before the bytes that came meanwhile are read, so those get a turn first.
    const own = setTimeout(() => setImmediate(() => timer === own && ((isSilent = true), cut())), silenceMs);
    timer = own;
  }
  try {
    watch();
    for await (const chunk of chunks) {
      clearTimeout(timer);
      timer = undefined;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
      watch();
    }
  } catch (error) {
    if (!isSilent) throw error;
  } finally {
    clearTimeout(timer);
    cut();
  }
  if (isSilent) throw new SilenceError(`it was silent for ${silenceMs / SECOND} s`);
}
