import type { Log } from '../model/log.js';
import { oneLine } from '../model/text.js';

/** Lines on standard error. Scraped text may be in them, so control characters are not. */
export function stderrLog({ timed }: { timed: boolean }): Log {
  const write = (label: string, message: string): void => {
    process.stderr.write(`${timed ? `${new Date().toISOString().slice(0, 19)}Z ` : ''}${label}${oneLine(message)}\n`);
  };
  return { info: (message) => write('', message), warn: (message) => write('warning: ', message), error: (message) => write('error: ', message) };
}
