import type { Batch, Entry, Topic } from '../model/post.js';
import { BatchWriter, type Written } from './batch.js';
import type { Db } from './database.js';
import { Forgotten } from './forgotten.js';

export interface Rereading {
  /** When the page was fetched. */
  fetchedAt: number;
  cutoff: number;
  /** Whether the archive has every move of a topic or post. Where it has not, what is stored may be newer, and stays. */
  knowsMoves: boolean;
}

/** Writes what an archived page says now. A better reading is no edit by the author, so it leaves no earlier version. */
class Corrector extends BatchWriter {
  override note(): void {}
}

/** Adds and corrects, but undoes nothing that happened after the page was fetched: a deletion, a rename, a move. */
export function writeCorrections(db: Db, sourceId: number, whole: Batch, { fetchedAt, cutoff, ...archive }: Rereading): Written {
  const forgotten = new Forgotten(db, sourceId);
  const batch = forgotten.without(whole);
  // The page that showed a later move or edit may have gone with someone who was forgotten.
  const knowsMoves = archive.knowsMoves && forgotten.isEmpty;
  const isOutdated = ({ id }: Entry): boolean =>
    !forgotten.isEmpty &&
    db.get("SELECT 1 FROM posts p JOIN changes c ON c.post_id = p.id WHERE p.source_id = ? AND p.key = ? AND c.kind = 'edited' AND c.time > ?", sourceId, id, fetchedAt) !== undefined;
  const writer = new Corrector(db, sourceId, fetchedAt);
  function current({ id, title, forumId, url, ...rest }: Topic): Topic {
    const stored = writer.findTopic(id);
    if (!stored) return { id, title, forumId, url, ...rest };
    const isRenamed = db.get("SELECT 1 FROM changes WHERE topic_id = ? AND kind = 'renamed' AND time > ?", stored.id, fetchedAt) !== undefined;
    return { id, title: isRenamed ? undefined : title, forumId: knowsMoves || stored.forum_id === null ? forumId : undefined, url: knowsMoves ? url : undefined };
  }
  function inPlace(post: Entry): Entry {
    const stored = knowsMoves ? undefined : db.get<{ key: string }>('SELECT key FROM topics WHERE id = ?', writer.findPost(post.id)?.topic_id ?? null);
    return stored && stored.key !== post.topicId ? { ...post, topicId: stored.key, opening: false } : post;
  }

  const posts = (batch.posts ?? []).filter((post) => !writer.findPost(post.id)?.deleted_at && !isOutdated(post)).map(inPlace);
  const wanted = new Set(posts.filter((post) => (post.time ?? cutoff) >= cutoff || writer.findPost(post.id)).map(({ topicId }) => topicId));
  const gone = [...wanted].flatMap((id) => (id === undefined ? [] : (writer.findTopic(id) ?? []))).filter(({ deleted_at }) => deleted_at !== null);
  for (const forum of batch.forums ?? []) writer.forum(forum);
  for (const topic of batch.topics ?? []) if (wanted.has(topic.id)) writer.topic(current(topic));
  for (const post of posts) writer.post(post, cutoff);
  for (const { id, deleted_at } of gone) db.run('UPDATE topics SET deleted_at = ? WHERE id = ?', deleted_at, id);
  return writer.written;
}
