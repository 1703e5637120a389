import { RefusedError } from '../http-errors.js';

const MOST_BYTES = 50_000_000;

/** Gives a function to tell of each chunk. It fails where a connection sends on and on and completes nothing, as a gzip bomb does. */
export function endlessGuard(unit: 'line' | 'event'): (bytes: number, completesOne: boolean) => void {
  let sinceLast = 0;
  return (bytes, completesOne) => {
    sinceLast = completesOne ? 0 : sinceLast + bytes;
    if (sinceLast > MOST_BYTES) throw new RefusedError(`it sent more than ${MOST_BYTES / 1e6} MB without one whole ${unit}`);
  };
}
