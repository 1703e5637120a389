import { gunzipSync, gzipSync } from 'node:zlib';
import type { Db } from './database.js';

/** A body as the site sent it. */
export interface RawPage {
  url: string;
  fetchedAt: number;
  contentType: string | null;
  bytes: Uint8Array;
  /** The same bytes, where they have been compressed ahead. */
  gzipped?: Buffer;
}

export interface FailedPage extends RawPage {
  source: string;
  error: string;
}

/**
 * Keeps a page that added or changed posts. A poll sees mostly the same posts each time, so the previous copy of the
 * address is dropped when this one still shows every post that the copy was kept for.
 */
export function archivePage(db: Db, sourceId: number, page: RawPage, posts: { shown: string[]; changed: string[] }): void {
  if (posts.changed.length === 0) return;
  const keys = new Set(posts.changed);
  const previous = db.get<{ id: number; post_keys: string }>(
    'SELECT id, post_keys FROM pages WHERE source_id = ? AND url = ? AND error IS NULL ORDER BY id DESC LIMIT 1',
    sourceId, page.url,
  );
  const keptFor = JSON.parse(previous?.post_keys ?? '[]') as string[];
  if (previous && keptFor.every((key) => posts.shown.includes(key))) {
    db.run('DELETE FROM pages WHERE id = ?', previous.id);
    for (const key of keptFor) keys.add(key);
  }
  db.run(
    'INSERT INTO pages (source_id, url, fetched_at, content_type, post_keys, gzipped) VALUES (?, ?, ?, ?, ?, ?)',
    sourceId, page.url, page.fetchedAt, page.contentType, JSON.stringify([...keys]), page.gzipped ?? gzipSync(page.bytes),
  );
}

/** Keeps the latest body that a task could not read. */
export function keepFailedPage(db: Db, sourceId: number, taskKey: string, page: RawPage, error: string): void {
  db.run(
    'INSERT OR REPLACE INTO pages (source_id, url, fetched_at, content_type, task_key, error, gzipped) VALUES (?, ?, ?, ?, ?, ?, ?)',
    sourceId, page.url, page.fetchedAt, page.contentType, taskKey, error, gzipSync(page.bytes),
  );
}

export function dropFailedPage(db: Db, sourceId: number, taskKey: string): void {
  db.run('DELETE FROM pages WHERE source_id = ? AND task_key = ?', sourceId, taskKey);
}

export function* failedPages(db: Db): Iterable<FailedPage> {
  const rows = db.iterate<Omit<FailedPage, 'bytes'> & { gzipped: Buffer }>(
    `SELECT s.name AS source, p.url, p.fetched_at AS fetchedAt, p.content_type AS contentType, p.error, p.gzipped
     FROM pages p JOIN sources s ON s.id = p.source_id WHERE p.task_key IS NOT NULL ORDER BY p.id`,
  );
  for (const { gzipped, ...page } of rows) yield { ...page, bytes: gunzipSync(gzipped) };
}

export interface ArchivedPage extends RawPage {
  id: number;
  /** Set for a page that was kept because it could not be read. */
  error: string | null;
  /** The posts that it was kept for, and their topic. */
  kept?: { topicId: string; postIds: string[] };
}

/** A source's pages, the latest first. Each is read when its turn comes, so that the caller may write in between. */
export function* archivedPages(db: Db, sourceId: number): Iterable<ArchivedPage> {
  for (const { id } of db.all<{ id: number }>('SELECT id FROM pages WHERE source_id = ? ORDER BY fetched_at DESC, id DESC', sourceId)) {
    const { gzipped, topicId, keys, ...page } = db.one<Omit<ArchivedPage, 'bytes'> & { gzipped: Buffer; topicId: string | null; keys: string }>(
      `SELECT a.id, a.url, a.fetched_at AS fetchedAt, a.content_type AS contentType, a.error, a.gzipped, a.post_keys AS keys, t.key AS topicId
       FROM pages a LEFT JOIN posts p ON p.source_id = a.source_id AND p.key = a.post_keys ->> 0 LEFT JOIN topics t ON t.id = p.topic_id WHERE a.id = ?`,
      id,
    );
    yield { ...page, bytes: gunzipSync(gzipped), kept: topicId === null ? undefined : { topicId, postIds: JSON.parse(keys) as string[] } };
  }
}

/** Adds to the posts that a page is kept for. One that had failed and is now read whole joins the archive. */
export function keepFor(db: Db, pageId: number, keys: string[], isWhole: boolean): void {
  const { post_keys } = db.one<{ post_keys: string }>('SELECT post_keys FROM pages WHERE id = ?', pageId);
  db.run('UPDATE pages SET post_keys = ? WHERE id = ?', JSON.stringify([...new Set([...(JSON.parse(post_keys) as string[]), ...keys])]), pageId);
  if (isWhole) db.run('UPDATE pages SET task_key = NULL, error = NULL WHERE id = ?', pageId);
}
