import { detached, fold } from '../model/text.js';
import type { BatchWriter } from './batch.js';
import type { Db } from './database.js';
import type { ImportSource } from './import-source.js';
import { RowSet } from './row-set.js';

const TOPICS_KEPT = 100_000;
const TOPICS_PER_STEP = 500;

/** What one row says of its topic. */
export interface Mention {
  time: number | null;
  title: string | null;
  forum: number | null;
  url: string | null;
  author: number | null;
}

type Pending = Omit<Mention, 'author'> & { id: number };

interface StoredTopic {
  title: string | null;
  forum_id: number | null;
  url: string | null;
  time: number | null;
  author_id: number | null;
}

interface Known {
  id: number;
  earliest: number;
  forum: number | null;
  /** This import added it, and its row is right so far. */
  isSettled: boolean;
}

/**
 * The topics of one import. Rows come in any order and may disagree, so a topic is settled only at the end: its earliest row
 * waits in the scratch database of `Db.inBulk`. One whose first row is its earliest is spared that. The caller holds the transactions.
 */
export class ImportTopics {
  private readonly known = new Map<string, Known>();
  private readonly added = new RowSet();

  constructor(
    private readonly db: Db,
    private readonly source: ImportSource,
    private readonly writer: BatchWriter,
  ) {
    db.run('CREATE TABLE scratch.pending_topics (id INTEGER PRIMARY KEY, time INTEGER, title TEXT, forum INTEGER, url TEXT)');
  }

  /** The topic's row, which is added if need be. `isPlain` is for a new post with a time, whose own link the topic would not take. */
  mention(key: string, mention: Mention, isPlain: boolean): number {
    const time = mention.time ?? Infinity;
    const found = this.known.get(key) ?? this.find(key);
    const known = found ?? this.add(key, mention);
    if (!found && isPlain) return known.id;
    if (found && time >= known.earliest) {
      // A tie may change who opened it, and a post with no forum takes the topic's.
      if (known.isSettled && (time === known.earliest || !isPlain || (mention.forum === null && known.forum !== null))) this.touch(known.id, known);
      return known.id;
    }
    this.db.run(
      `INSERT INTO pending_topics VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET time = excluded.time, title = coalesce(excluded.title, title),
         forum = coalesce(excluded.forum, forum), url = coalesce(excluded.url, url) WHERE time IS NULL OR excluded.time < time`,
      known.id, mention.time, mention.title, mention.forum, mention.url,
    );
    Object.assign(known, { earliest: time, isSettled: false });
    return known.id;
  }

  private remember(key: string, known: Known): Known {
    if (this.known.size >= TOPICS_KEPT) this.known.clear();
    this.known.set(detached(key), known);
    return known;
  }

  private find(key: string): Known | undefined {
    const row = this.db.get<{ id: number; time: number | null; forum: number | null }>('SELECT id, time, forum_id AS forum FROM topics WHERE source_id = ? AND key = ?', this.source.id, key);
    const isSettled = row !== undefined && this.added.has(row.id);
    // Nothing comes after NaN, so any row of the file is taken as the earliest so far.
    return row && this.remember(key, { id: row.id, earliest: isSettled ? (row.time ?? Infinity) : NaN, forum: row.forum, isSettled });
  }

  private add(key: string, { time, title, forum, author, url }: Mention): Known {
    const sql = 'INSERT INTO topics (source_id, key, title, folded, forum_id, author_id, time, url) VALUES (?, ?, ?, ?, ?, ?, ?, ?)';
    const id = this.db.insert(sql, this.source.id, key, title, title && fold(title), forum, author, time, url);
    this.added.add(id);
    return this.remember(key, { id, earliest: time ?? Infinity, forum, isSettled: true });
  }

  /** Has a topic settled again, as when a post has left it. */
  touch(id: number, known?: Known): void {
    this.db.run('INSERT OR IGNORE INTO pending_topics (id) VALUES (?)', id);
    if (known) known.isSettled = false;
  }

  /** Settles some topics, and says whether there were any. */
  settleSome(): boolean {
    const topics = this.db.all<Pending>('DELETE FROM pending_topics WHERE id IN (SELECT id FROM pending_topics LIMIT ?) RETURNING *', TOPICS_PER_STEP);
    for (const topic of topics) this.settle(topic);
    return topics.length > 0;
  }

  private settle({ id, ...file }: Pending): void {
    const isNew = this.added.has(id);
    const stored = this.db.one<StoredTopic>('SELECT title, forum_id, url, time, author_id FROM topics WHERE id = ?', id);
    const first = this.db.get<Pick<StoredTopic, 'time' | 'author_id' | 'url'>>(
      'SELECT time, author_id, url FROM posts WHERE topic_id = ? ORDER BY time NULLS LAST, CAST(key AS INTEGER), id LIMIT 1',
      id,
    );
    if (!first) return;
    // A crawl knows the site better than a file does, and may have dated a topic by a post that it did not store.
    const keepsStored = this.source.isCrawled && !isNew;
    const opening = keepsStored && (stored.time ?? Infinity) <= (first.time ?? Infinity) ? stored : first;
    const fileLeads = !keepsStored && (file.time ?? Infinity) <= (first.time ?? Infinity);
    const pick = <Value>(fromFile: Value | null, kept: Value | null): Value | null => (fileLeads ? (fromFile ?? kept) : (kept ?? fromFile));
    const title = pick(file.title, stored.title);
    const forum = pick(file.forum, stored.forum_id);
    // The title of a later post, as an import that was cut short leaves it, was never the topic's own.
    const wasRight = !isNew && (stored.time ?? Infinity) <= (opening.time ?? Infinity);
    if (wasRight && stored.title && title && title !== stored.title) this.writer.note('renamed', { topic: id, before: stored.title, after: title });
    this.db.run(
      'UPDATE topics SET title = ?, folded = ?, forum_id = ?, url = ?, time = ?, author_id = ? WHERE id = ?',
      title, title && fold(title), forum, pick(file.url, stored.url) ?? first.url, opening.time, opening.author_id, id,
    );
    if (forum !== null) this.db.run('UPDATE posts SET forum_id = ? WHERE topic_id = ? AND forum_id IS NULL', forum, id);
  }
}
