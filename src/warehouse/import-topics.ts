import { fold } from '../model/text.js';
import type { BatchWriter } from './batch.js';
import type { Db } from './database.js';
import type { ImportSource } from './import-source.js';

const TOPICS_KEPT = 100_000;
const TOPICS_PER_STEP = 500;

/** What one row says of its topic. */
export interface Mention {
  time: number | null;
  title: string | null;
  forum: number | null;
  url: string | null;
}

type Pending = Mention & { id: number; isNew: number };

interface StoredTopic {
  title: string | null;
  forum_id: number | null;
  url: string | null;
  time: number | null;
  author_id: number | null;
}

/**
 * The topics of one import. Rows come in any order and may disagree, so a topic is settled only at the end:
 * its earliest row waits in a temporary table, which is on disk. The caller holds the transactions.
 */
export class ImportTopics {
  private readonly known = new Map<string, { id: number; earliest: number }>();

  constructor(
    private readonly db: Db,
    private readonly source: ImportSource,
    private readonly writer: BatchWriter,
  ) {
    db.run('CREATE TEMP TABLE IF NOT EXISTS pending_topics (id INTEGER PRIMARY KEY, isNew INTEGER, time INTEGER, title TEXT, forum INTEGER, url TEXT)');
    db.run('DELETE FROM pending_topics');
  }

  /** The topic's row, which is added if need be. */
  mention(key: string, mention: Mention): number {
    const known = this.known.get(key);
    const time = mention.time ?? Infinity;
    if (known && known.earliest <= time) return known.id;
    const stored = known?.id ?? this.db.get<{ id: number }>('SELECT id FROM topics WHERE source_id = ? AND key = ?', this.source.id, key)?.id;
    const { title, forum } = mention;
    const id = stored ?? this.db.insert('INSERT INTO topics (source_id, key, title, folded, forum_id) VALUES (?, ?, ?, ?, ?)', this.source.id, key, title, title && fold(title), forum);
    this.db.run(
      `INSERT INTO pending_topics VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET time = excluded.time, title = coalesce(excluded.title, title),
         forum = coalesce(excluded.forum, forum), url = coalesce(excluded.url, url) WHERE time IS NULL OR excluded.time < time`,
      id, Number(stored === undefined), mention.time, title, forum, mention.url,
    );
    if (this.known.size >= TOPICS_KEPT) this.known.clear();
    // A copy, since a slice would keep its whole piece of the file in memory.
    this.known.set(structuredClone(key), { id, earliest: time });
    return id;
  }

  /** For a topic that a post has left. */
  touch(id: number): void {
    this.db.run('INSERT OR IGNORE INTO pending_topics (id, isNew) VALUES (?, 0)', id);
  }

  /** Settles some topics, and says whether there were any. */
  settleSome(): boolean {
    const topics = this.db.all<Pending>('DELETE FROM pending_topics WHERE id IN (SELECT id FROM pending_topics LIMIT ?) RETURNING *', TOPICS_PER_STEP);
    for (const topic of topics) this.settle(topic);
    return topics.length > 0;
  }

  private settle({ id, isNew, ...file }: Pending): void {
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
    if (!isNew && stored.title && title && title !== stored.title) this.writer.note('renamed', { topic: id, before: stored.title, after: title });
    this.db.run(
      'UPDATE topics SET title = ?, folded = ?, forum_id = ?, url = ?, time = ?, author_id = ? WHERE id = ?',
      title, title && fold(title), forum, pick(file.url, stored.url) ?? first.url, opening.time, opening.author_id, id,
    );
    if (forum !== null) this.db.run('UPDATE posts SET forum_id = ? WHERE topic_id = ? AND forum_id IS NULL', forum, id);
  }
}
