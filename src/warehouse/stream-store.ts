import type { StreamHealth } from '../model/status.js';
import type { Marks, StreamEvent } from '../model/stream.js';
import type { Db } from './database.js';
import { noteDiskUse } from './disk.js';
import { Forgotten } from './forgotten.js';
import { keepRejected } from './rejected.js';
import { Rereader, startRereading, type Reread } from './stream-reread.js';
import { StreamWriter } from './stream-writer.js';

/** What a stream notes of itself at each commit. */
export interface StreamState extends StreamHealth {
  /** After this time, the process that wrote it is taken for dead. */
  validUntil: number;
  /** The last commit while it was connected. */
  upToDateAt: number | null;
  error?: { time: number; message: string; current: boolean };
}

/** With `reread`, a post replaces what its line was stored as, and is not dropped as a repeat. */
export type Arrival = StreamEvent & { reread?: Reread };

export interface MicroBatch {
  events: Arrival[];
  marks: Marks;
  /** Gives a key of its own to each post that has no id. */
  nextKey: () => string;
  /** The stream's address. */
  origin: string;
}

export type Committed = Record<'added' | 'edited' | 'deleted' | 'rejected', number>;

/** One stream's part of the warehouse. */
export class StreamStore {
  constructor(
    private readonly db: Db,
    private readonly id: number,
  ) {}

  marks(): Map<string, string> {
    return new Map(this.db.all<{ key: string; value: string }>('SELECT key, value FROM stream_marks WHERE source_id = ?', this.id).map(({ key, value }) => [key, value]));
  }

  /** `aliases` gives the role of each mapped key, so that a question can still use the key's name. */
  setAliases(aliases: Record<string, string>): void {
    this.db.run('UPDATE sources SET aliases = ? WHERE id = ?', JSON.stringify(aliases), this.id);
  }

  /** Comes before the first batch that has a line which is read again. */
  startRereading(): void {
    startRereading(this.db, this.id);
  }

  /** The caller holds the transaction. */
  write({ events, marks, nextKey, origin }: MicroBatch, now: number): Committed {
    const { db, id } = this;
    noteDiskUse(db, now);
    const writer = new StreamWriter(db, id, now);
    const rereader = new Rereader(db, id, writer);
    const forgotten = new Forgotten(db, id);
    let [rejected, earliest] = [0, Infinity];
    for (const event of events) {
      if ('erase' in event) writer.erase(event.erase);
      else if ('bad' in event) rejected += Number(keepRejected(db, id, { ...event.bad, origin: event.bad.origin ?? origin }, now, forgotten));
      else if (!forgotten.hasPost(event.post)) {
        const key = event.post.id ?? nextKey();
        if (event.reread) rereader.post(event.post, key, event.reread);
        else writer.post(event.post, key);
        earliest = Math.min(earliest, event.post.time);
      }
    }
    rereader.finish();
    writer.finish();
    for (const [key, value] of Object.entries(marks)) {
      if (value === null) db.run('DELETE FROM stream_marks WHERE source_id = ? AND key = ?', id, key);
      else db.run('INSERT OR REPLACE INTO stream_marks VALUES (?, ?, ?)', id, key, value);
    }
    if (earliest < Infinity) db.run('UPDATE sources SET cutoff = @earliest, complete_from = @earliest WHERE id = @id AND coalesce(complete_from > @earliest, true)', { id, earliest });
    return { ...writer.written, rejected };
  }
}
