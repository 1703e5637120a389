import type { StreamPost } from '../model/stream.js';
import { fold } from '../model/text.js';
import { BatchWriter } from './batch.js';
import type { Db } from './database.js';
import { NEXT_POST_ID } from './post-ids.js';

interface Stored {
  id: number;
  topic_id: number | null;
  edited_at: number | null;
  deleted_at: number | null;
  text: string | null;
}

const INSERT = `INSERT INTO posts (id, source_id, key, time, author_id, topic_id, forum_id, edited_at, lang, tags, fields, url, text) VALUES (${NEXT_POST_ID}${', ?'.repeat(12)})`;

const json = (value: unknown): string | null => (value === undefined ? null : JSON.stringify(value));

/** Writes the posts of one micro-batch. The caller holds the transaction. */
export class StreamWriter {
  readonly written = { added: 0, edited: 0, deleted: 0 };
  private readonly batch: BatchWriter;
  private readonly authors = new Map<string, number>();
  private readonly forums = new Map<string, number>();
  private readonly topics = new Map<string, { id: number; time: number | null }>();

  constructor(
    private readonly db: Db,
    private readonly sourceId: number,
    private readonly now: number,
  ) {
    this.batch = new BatchWriter(db, sourceId, now);
  }

  /** A repeat is dropped, and so is whatever comes of an erased post. */
  post(post: StreamPost, key: string): void {
    const stored = post.id === undefined ? undefined : this.find(key);
    if (stored) return void (stored.deleted_at === null && (post.editedAt ?? 0) > (stored.edited_at ?? 0) && this.edit(stored, key, post));
    const [author, forum] = [this.authorId(post.author), this.forumId(post.forum)];
    const topic = this.topicId(post, author, forum) ?? (post.inReplyTo === undefined ? null : (this.find(post.inReplyTo)?.topic_id ?? null));
    this.db.run(
      INSERT,
      this.sourceId, key, post.time, author, topic, forum, post.editedAt ?? null, post.lang ?? null, json(post.tags), json(post.fields), post.url ?? null, post.text ?? null,
    );
    this.written.added++;
  }

  /** Only the id and the time stay, so that a replay cannot bring the post back. */
  erase(key: string): void {
    this.db.run('DELETE FROM rejected_rows WHERE source_id = ? AND key = ?', this.sourceId, key);
    const stored = this.find(key);
    if (!stored || stored.deleted_at !== null) return;
    this.db.run('UPDATE posts SET deleted_at = ?, author_id = NULL, lang = NULL, tags = NULL, fields = NULL, url = NULL, text = NULL WHERE id = ?', this.now, stored.id);
    this.db.run('UPDATE topics SET deleted_at = ?, title = NULL, folded = NULL, url = NULL, author_id = NULL WHERE source_id = ? AND key = ?', this.now, this.sourceId, key);
    this.dropTraces(stored);
    this.batch.note('post_deleted', { topic: stored.topic_id, post: stored.id });
    this.written.deleted++;
  }

  private dropTraces({ id }: Stored): void {
    this.db.run('DELETE FROM changes WHERE post_id = ?', id);
    this.db.run('DELETE FROM scores WHERE post_id = ?', id);
  }

  private find(key: string): Stored | undefined {
    return this.db.get('SELECT id, topic_id, edited_at, deleted_at, text FROM posts WHERE source_id = ? AND key = ?', this.sourceId, key);
  }

  /** What the new version withholds goes from the earlier ones too. */
  private edit(stored: Stored, key: string, { author, topic, editedAt, lang, tags, fields, url, text }: StreamPost): void {
    if (text === undefined) this.dropTraces(stored);
    else if (stored.text !== null && stored.text !== text) this.batch.note('edited', { topic: stored.topic_id, post: stored.id, time: editedAt, before: stored.text, after: text });
    const authorId = this.authorId(author);
    this.db.run(
      'UPDATE posts SET author_id = ?, edited_at = ?, lang = ?, tags = ?, fields = ?, url = ?, text = ? WHERE id = ?',
      authorId, editedAt, lang ?? null, json(tags), json(fields), url ?? null, text ?? null, stored.id,
    );
    const title = topic?.title ?? null;
    this.db.run('UPDATE topics SET title = ?, folded = ?, url = ?, author_id = ? WHERE source_id = ? AND key = ?', title, title && fold(title), topic?.url ?? null, authorId, this.sourceId, key);
    this.written.edited++;
  }

  private authorId(name: string | undefined): number | null {
    if (name === undefined) return null;
    if (!this.authors.has(name)) this.authors.set(name, this.batch.authorId(name));
    return this.authors.get(name) ?? null;
  }

  private forumId(name: string | undefined): number | null {
    if (name === undefined) return null;
    if (!this.forums.has(name)) {
      const known = this.db.get<{ id: number }>('SELECT id FROM forums WHERE source_id = ? AND name = ?', this.sourceId, name);
      this.forums.set(name, known?.id ?? this.db.insert('INSERT INTO forums (source_id, key, name, folded) VALUES (?, ?, ?, ?)', this.sourceId, name, name, fold(name)));
    }
    return this.forums.get(name) ?? null;
  }

  /** A topic dates from its earliest event, in whatever order they come. */
  private topicId({ topic, time }: StreamPost, author: number | null, forum: number | null): number | undefined {
    if (!topic) return undefined;
    const { key, title = null, url = null } = topic;
    const add = (): number =>
      this.db.insert('INSERT INTO topics (source_id, key, title, folded, forum_id, author_id, time, url) VALUES (?, ?, ?, ?, ?, ?, ?, ?)', this.sourceId, key, title, title && fold(title), forum, author, time, url);
    const known = this.topics.get(key) ?? this.db.get<{ id: number; time: number | null }>('SELECT id, time FROM topics WHERE source_id = ? AND key = ?', this.sourceId, key) ?? { id: add(), time };
    this.topics.set(key, known);
    if (time < (known.time ?? Infinity)) this.db.run('UPDATE topics SET time = ?, author_id = ? WHERE id = ?', (known.time = time), author, known.id);
    return known.id;
  }
}
