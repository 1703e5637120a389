import { messageOf } from '../../model/errors.js';
import type { StreamEvent } from '../../model/stream.js';
import { jsonRow } from '../table/json-row.js';
import { isBad } from '../table/row.js';

/** The reason of a line at which its reader threw. */
export const UNREADABLE = 'could not be read';

/** One event as it was sent. */
export interface Line {
  raw: string;
  /** What it is known by if it comes again. A line over TCP has nothing of the kind. */
  key?: string;
}

/** `isUndated` where the line has no time, and its post has that of its arrival. */
export type LineEvent = StreamEvent & { isUndated?: boolean };

/** Gives nothing for a line that is of no interest. */
export type LineReader = (line: Line) => LineEvent | undefined;

/** A reader of lines that each hold one JSON object. Text in place of an event is the reason why the line is bad. */
export function objectReader(read: (object: Record<string, unknown>, line: Line) => LineEvent | string | undefined): LineReader {
  return (line) => {
    const row = jsonRow({ line: 0, raw: line.raw });
    if (isBad(row)) return { bad: { ...line, reason: row.reason, detail: row.detail } };
    try {
      const event = read(Object.fromEntries(row.names.map((name, at) => [name, row.values[at]])), line);
      return typeof event === 'string' ? { bad: { ...line, reason: event } } : event;
    } catch (error) {
      return { bad: { ...line, reason: UNREADABLE, detail: messageOf(error) } };
    }
  };
}
