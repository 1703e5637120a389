import type { Entry } from '../model/post.js';
import { detached, fold } from '../model/text.js';
import { BatchWriter } from './batch.js';
import type { Db } from './database.js';
import type { ImportSource } from './import-source.js';
import { ImportTopics } from './import-topics.js';
import { digest, isMadeUp, madeUpKey } from './made-up-keys.js';
import { NewPosts } from './new-posts.js';
import { RowSet } from './row-set.js';

const NAMES_KEPT = 100_000;
const COLUMNS = ['time', 'author_id', 'topic_id', 'forum_id', 'edited_at', 'deleted_at', 'lang', 'tags', 'fields', 'url', 'text'] as const;
const SELECT = `SELECT id, ${COLUMNS.join(', ')} FROM posts WHERE source_id = ? AND key = ?`;
const UPDATE = `UPDATE posts SET ${COLUMNS.map((column) => `${column} = ?`).join(', ')} WHERE id = ?`;

type ImportedPost = Partial<Entry> & Partial<Record<'topic' | 'topicUrl' | 'forum', string>> & { deletedAt?: number };
type Values = Record<'time' | 'author_id' | 'topic_id' | 'forum_id' | 'edited_at' | 'deleted_at', number | null> & Record<'lang' | 'tags' | 'fields' | 'url' | 'text', string | null>;
type Stored = Values & { id: number };

/** `repeated` and `contradicted` have the id of an earlier row of the file, and `taken` that of another stored post. The last two are not stored. */
export type Outcome = 'added' | 'updated' | 'unchanged' | 'repeated' | 'contradicted' | 'taken';

function remember(known: Map<string, number>, name: string, value: number): number {
  if (known.size >= NAMES_KEPT) known.clear();
  known.set(detached(name), value);
  return value;
}

/** What `newer` leaves out stays as `older` has it. */
function merge(older: Values, newer: Values): Values {
  const fields = older.fields && newer.fields && older.fields !== newer.fields ? JSON.stringify({ ...(JSON.parse(older.fields) as object), ...(JSON.parse(newer.fields) as object) }) : undefined;
  const merged = Object.fromEntries(COLUMNS.map((column) => [column, newer[column] ?? older[column]])) as Values;
  return { ...merged, fields: fields ?? merged.fields };
}

/** That of `COLUMNS`. */
const inOrder = (row: Values): unknown[] => [row.time, row.author_id, row.topic_id, row.forum_id, row.edited_at, row.deleted_at, row.lang, row.tags, row.fields, row.url, row.text];

const isSame = (a: Values, b: Values): boolean => COLUMNS.every((column) => a[column] === b[column]);

/** One of these can be corrected, and an edit keeps its time. */
function isAnotherPost(a: Values, b: Values): boolean {
  const differs = (column: keyof Values): boolean => a[column] !== null && b[column] !== null && a[column] !== b[column];
  return differs('time') && (differs('author_id') || differs('text'));
}

/** Writes the posts of one file to a source, in memory that does not grow with the file. The caller holds the transactions. */
export class ImportPosts {
  readonly topics: ImportTopics;
  private readonly writer: BatchWriter;
  private readonly authors = new Map<string, number>();
  private readonly forums = new Map<string, number>();
  /** How often rows that are alike have been met. It only saves counting them again. */
  private readonly occurrences = new Map<string, number>();
  /** The stored posts that a row of this file has stood for. */
  private readonly met = new RowSet();
  private added?: NewPosts;
  /** Ids of the batch that no stored post has. */
  private free = new Set<string>();

  constructor(
    private readonly db: Db,
    private readonly source: ImportSource,
    now: number,
  ) {
    this.writer = new BatchWriter(db, source.id, now);
    this.topics = new ImportTopics(db, source, this.writer);
  }

  /** `work` writes posts, with these ids where they have any. */
  inBatch(ids: string[], work: (write: (post: ImportedPost) => Outcome) => void): void {
    const added = (this.added = new NewPosts(this.db, this.source.id, COLUMNS));
    this.free = new Set(ids);
    const taken = 'SELECT key FROM posts WHERE source_id = ? AND key IN (SELECT value FROM json_each(?))';
    for (const { key } of this.db.all<{ key: string }>(taken, this.source.id, JSON.stringify(ids))) this.free.delete(key);
    work((post) => this.write(post, added));
    added.finish();
  }

  private write(post: ImportedPost, added: NewPosts): Outcome {
    const { key, stored } = post.id === undefined ? this.nextAlike(post) : { key: post.id, stored: this.find(post.id) };
    const values = this.valuesOf(post);
    if (stored && this.met.has(stored.id)) return this.repeats(post, stored, values) ? 'repeated' : 'contradicted';
    if (stored && isAnotherPost(stored, values)) return 'taken';
    values.topic_id = this.topicId(post, values, stored);
    this.met.add(stored?.id ?? added.add(key, inOrder(values)));
    this.free.delete(key);
    return stored ? this.update(stored, values) : 'added';
  }

  private find(key: string): Stored | undefined {
    if (this.free.has(key)) return undefined;
    if (this.added?.holds(key)) this.added.flush();
    return this.db.get(SELECT, this.source.id, key);
  }

  /** A row with no id is known by its content and by how many like it came before. The time leads, so that the index grows at its end. */
  private nextAlike({ time = 0, author, topicId, topic, forum, text, url }: ImportedPost): { key: string; stored?: Stored } {
    const content = madeUpKey(`${time.toString(36)}-${digest(author, topicId ?? topic, forum, text, url)}`);
    for (let occurrence = (this.occurrences.get(content) ?? 0) + 1; ; occurrence++) {
      const key = `${content}-${occurrence}`;
      const stored = this.find(key);
      if (stored && this.met.has(stored.id)) continue;
      if (occurrence > 1) remember(this.occurrences, content, occurrence);
      return { key, stored };
    }
  }

  private valuesOf({ time, author, forum, editedAt, deletedAt, lang, tags, fields, url, text }: ImportedPost): Values {
    return {
      time: time ?? null,
      author_id: author === undefined ? null : (this.authors.get(author) ?? remember(this.authors, author, this.writer.authorId(author))),
      topic_id: null,
      forum_id: forum === undefined ? null : (this.forums.get(forum) ?? remember(this.forums, forum, this.forumId(forum))),
      edited_at: editedAt ?? null,
      deleted_at: deletedAt ?? null,
      lang: lang ?? null,
      tags: tags ? JSON.stringify(tags) : null,
      fields: fields ? JSON.stringify(fields) : null,
      url: url ?? null,
      text: text ?? null,
    };
  }

  /** By name, which also finds a forum that a crawl has stored under the site's id. */
  private forumId(name: string): number {
    const known = this.db.get<{ id: number }>('SELECT id FROM forums WHERE source_id = ? AND name = ?', this.source.id, name);
    return known?.id ?? this.db.insert('INSERT INTO forums (source_id, key, name, folded) VALUES (?, ?, ?, ?)', this.source.id, madeUpKey(name), name, fold(name));
  }

  private topicKey({ topicId, topic, forum }: ImportedPost, stored: Stored | undefined): { key?: string; current?: string } {
    const current = stored?.topic_id ? this.db.one<{ key: string }>('SELECT key FROM topics WHERE id = ?', stored.topic_id).key : undefined;
    // A title is a weaker name than the id that the post's topic is already known by.
    const staysPut = current !== undefined && (this.source.isCrawled || (topicId === undefined && (topic === undefined || !isMadeUp(current))));
    return { key: staysPut ? current : (topicId ?? (topic && madeUpKey(digest(forum, topic)))), current };
  }

  private topicId(post: ImportedPost, { time, forum_id: forum, author_id: author }: Values, stored: Stored | undefined): number | null {
    const { key, current } = this.topicKey(post, stored);
    if (stored?.topic_id && key !== current) this.topics.touch(stored.topic_id);
    const isPlain = !stored && time !== null && (post.url === undefined || post.topicUrl !== undefined);
    return key === undefined ? null : this.topics.mention(key, { time, forum, author, title: post.topic ?? null, url: post.topicUrl ?? null }, isPlain);
  }

  private repeats(post: ImportedPost, stored: Stored, values: Values): boolean {
    const { key, current } = this.topicKey(post, stored);
    return key === current && isSame(stored, merge(stored, values));
  }

  /** What a crawl has stored is newer than any file, so there a file only fills gaps. */
  private update(stored: Stored, values: Values): Outcome {
    const next = this.source.isCrawled ? { ...merge(values, stored), fields: stored.fields ?? values.fields, deleted_at: stored.deleted_at } : merge(stored, values);
    if (isSame(stored, next)) return 'unchanged';
    const about = { topic: next.topic_id, post: stored.id };
    if (stored.text !== null && stored.text !== next.text) this.writer.note('edited', { ...about, time: values.edited_at ?? undefined, before: stored.text, after: next.text ?? '' });
    if (stored.deleted_at === null && next.deleted_at !== null) this.writer.note('post_deleted', { ...about, time: next.deleted_at });
    this.db.run(UPDATE, inOrder(next), stored.id);
    if (stored.text !== next.text) this.db.run('UPDATE posts SET code = NULL WHERE id = ?', stored.id);
    return 'updated';
  }
}
