import { format } from 'node:util';
import type { Log, LogFormat } from '../model/log.js';
import { redact } from '../model/redact.js';
import { oneLine } from '../model/text.js';

const LABELS: Record<keyof Log, string> = { info: '', warn: 'warning: ', error: 'error: ' };

/** Some logs are made before the config is read, so these are looked up for each line. */
let settings: { format: LogFormat; thread: string } = { format: 'plain', thread: 'main' };

export function setLogFormat(logFormat: LogFormat, thread = 'main'): void {
  settings = { format: logFormat, thread };
}

/** In the plain format, the message keeps its line breaks. */
export function logLine(level: keyof Log, text: string, { timed }: { timed: boolean }): string {
  const [time, message] = [new Date().toISOString(), redact(text)];
  if (settings.format === 'json') return `${JSON.stringify({ time, level, thread: settings.thread, message })}\n`;
  return `${timed ? `${time.slice(0, 19)}Z ` : ''}${LABELS[level]}${message}\n`;
}

/** Lines on standard error. Scraped text may be in them, so control characters are not. */
export function stderrLog(options: { timed: boolean }): Log {
  const at = (level: keyof Log) => (message: string): void => void process.stderr.write(logLine(level, oneLine(message), options));
  return { info: at('info'), warn: at('warn'), error: at('error') };
}

/** Sends what libraries and Node would print by themselves through the log, and so through its format and redaction. */
export function captureConsole(log: Log): void {
  const levels = { log: 'info', info: 'info', debug: 'info', warn: 'warn', error: 'error' } as const;
  for (const method of Object.keys(levels) as (keyof typeof levels)[]) console[method] = (...parts: unknown[]) => log[levels[method]](format(...parts));
  process.removeAllListeners('warning').on('warning', ({ name, message }) => log.warn(`${name}: ${message}`));
}
