import { gunzipSync, gzipSync } from 'node:zlib';
import type { Db } from './database.js';

/** A body as the site sent it. */
export interface RawPage {
  url: string;
  fetchedAt: number;
  contentType: string | null;
  bytes: Uint8Array;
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
    sourceId, page.url, page.fetchedAt, page.contentType, JSON.stringify([...keys]), gzipSync(page.bytes),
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
