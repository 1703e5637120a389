import type { Db } from './database.js';
import { nextPostId } from './post-ids.js';

/** A statement that fires triggers keeps a journal of its own, which costs about as much as one row does. */
const ROWS_PER_STATEMENT = 50;

/** Adds imported posts to a source, many to a statement. It lasts for one transaction, which must end with `finish`. */
export class NewPosts {
  private readonly insert: { one: string; many: string };
  private readonly keys = new Set<string>();
  private values: unknown[] = [];
  private readonly firstId: number;
  private nextId: number;

  constructor(
    private readonly db: Db,
    private readonly sourceId: number,
    columns: readonly string[],
  ) {
    const row = `(?, ?, ?${', ?'.repeat(columns.length)})`;
    const one = `INSERT INTO posts (id, source_id, key, ${columns.join(', ')}) VALUES ${row}`;
    this.insert = { one, many: one + `, ${row}`.repeat(ROWS_PER_STATEMENT - 1) };
    this.nextId = this.firstId = nextPostId(db);
  }

  /** Gives the post's row id. */
  add(key: string, values: unknown[]): number {
    this.values.push(this.nextId, this.sourceId, key, ...values);
    if (this.keys.add(key).size === ROWS_PER_STATEMENT) this.flush();
    return this.nextId++;
  }

  /** Whether that post still waits to be written. */
  holds(key: string): boolean {
    return this.keys.has(key);
  }

  flush(): void {
    const { db, values, keys, insert } = this;
    const width = values.length / keys.size;
    if (keys.size === ROWS_PER_STATEMENT) db.run(insert.many, ...values);
    else for (let at = 0; at < values.length; at += width) db.run(insert.one, values.slice(at, at + width));
    this.values = [];
    keys.clear();
  }

  /** Notes their ids too, which alerts pass over. */
  finish(): void {
    this.flush();
    if (this.nextId > this.firstId) this.db.run('INSERT OR REPLACE INTO imported_posts VALUES (?, ?)', this.firstId, this.nextId - 1);
  }
}
