import type { Db } from './database.js';

export interface ImportSource {
  id: number;
  /** A crawl feeds it too. */
  isCrawled: boolean;
}

/** The source that a file goes into, which is added if need be. */
export function importSource(db: Db, name: string): ImportSource {
  db.run('INSERT OR IGNORE INTO sources (name) VALUES (?)', name);
  const { id, type } = db.one<{ id: number; type: string | null }>('SELECT id, type FROM sources WHERE name = ?', name);
  return { id, isCrawled: type !== null };
}
