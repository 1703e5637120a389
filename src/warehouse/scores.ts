import type { Db } from './database.js';

export interface PendingPost {
  id: number;
  source: number;
  lang: string | null;
  text: string | null;
  code: string | null;
}

export interface Score {
  id: number;
  /** Both are null for a post with no text, and `probPos` alone for a language with no model. */
  lang: string | null;
  probPos: number | null;
}

const PENDING = 'SELECT id, source_id AS source, lang, text, code FROM posts';

/** How many posts have changed since they were scored, or come after `upTo`. */
export function countUnscored(db: Db, upTo: number): number {
  return db.one<{ count: number }>('SELECT (SELECT count(*) FROM stale_posts WHERE id <= @upTo) + max(coalesce((SELECT max(id) FROM posts), 0) - @upTo, 0) AS count', { upTo }).count;
}

/** The changed posts, then the new ones in order, up to a number of posts or of characters. */
export function unscoredPosts(db: Db, upTo: number, most: { posts: number; characters: number }): PendingPost[] {
  const posts: PendingPost[] = [];
  let characters = 0;
  for (const sql of [`${PENDING} WHERE id IN (SELECT id FROM stale_posts WHERE id <= ? LIMIT ?)`, `${PENDING} WHERE id > ? ORDER BY id LIMIT ?`]) {
    for (const post of db.iterate<PendingPost>(sql, upTo, most.posts - posts.length)) {
      posts.push(post);
      if ((characters += post.text?.length ?? 0) >= most.characters) return posts;
    }
  }
  return posts;
}

/** It changes when another connection commits. */
export function dataVersion(db: Db): number {
  return db.one<{ data_version: number }>('PRAGMA data_version').data_version;
}

/** `scores` are those of `posts`, in order. A post that has changed since it was read stays in the queue, one that was erased gets nothing, and one whose text has expired keeps its score. */
export function writeScores(db: Db, posts: PendingPost[], scores: Score[], versionRead: number): void {
  const mayDiffer = dataVersion(db) !== versionRead;
  const done = scores.filter(({ id, lang, probPos }, at) => {
    const { text = null, code = null, lang: own = null } = posts[at] ?? {};
    const now = mayDiffer && db.get<PendingPost>(`${PENDING} WHERE id = ?`, id);
    if (now === undefined) return false;
    if (now && (now.text !== text || now.code !== code || now.lang !== own)) return false;
    if (lang !== null) db.run('INSERT OR REPLACE INTO scores VALUES (?, ?, ?)', id, lang, probPos);
    else if (text !== null) db.run('DELETE FROM scores WHERE post_id = ?', id);
    return true;
  });
  db.run('DELETE FROM stale_posts WHERE id IN (SELECT value FROM json_each(?))', JSON.stringify(done.map(({ id }) => id)));
}

export function sourceNames(db: Db): Map<number, string> {
  return new Map(db.all<{ id: number; name: string }>('SELECT id, name FROM sources').map(({ id, name }) => [id, name]));
}
