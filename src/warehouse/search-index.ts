// The index keeps no copy of the text. FTS5 can only erase an entry, rather than mask it, when it is given the entry's
// terms again, so a trigger puts the text that was indexed in `stale_search` when a post changes.
import { termsOf, TERMS_VERSION } from '../model/search-terms.js';
import { readState, writeState } from './analysis-state.js';
import type { Db } from './database.js';
import { giveWay } from './give-way.js';

const KEY = 'search';
const LIVE_TEXT = 'iif(deleted_at IS NULL, text, NULL)';
/** Erasing a term costs far more than adding one. */
const STEP = { added: { posts: 10_000, characters: 1_000_000 }, changed: { posts: 500, characters: 20_000 } };
/** With more changed posts than both of these, it is quicker to start again. */
const REBUILD_FROM = { posts: 2000, share: 0.05 };
const PAGES_PER_MERGE = 500;

interface Progress {
  upTo: number;
  terms: string;
}

interface Row {
  id: number;
  text: string | null;
  indexed?: string | null;
}

const entryOf = (text: string): string => termsOf(text).join(' ');

/** Undefined where the index was made in another way, or not at all. */
function indexedUpTo(db: Db): number | undefined {
  const progress = readState<Progress>(db, KEY);
  return progress?.terms === TERMS_VERSION ? progress.upTo : undefined;
}

export function countUnindexed(db: Db): number {
  return db.one<{ count: number }>('SELECT (SELECT count(*) FROM stale_search) + max(coalesce((SELECT max(id) FROM posts), 0) - ?, 0) AS count', indexedUpTo(db) ?? 0).count;
}

function firstRows(db: Db, most: { posts: number; characters: number }, sql: string, ...values: unknown[]): Row[] {
  const rows: Row[] = [];
  let characters = 0;
  for (const row of db.iterate<Row>(`${sql} LIMIT ?`, ...values, most.posts)) {
    rows.push(row);
    if ((characters += (row.indexed ?? row.text)?.length ?? 0) >= most.characters) break;
  }
  return rows;
}

/** The caller holds the transaction. */
function startOver(db: Db): number {
  db.run("INSERT INTO search (search) VALUES ('delete-all')");
  db.run('DELETE FROM stale_search');
  writeState(db, KEY, { upTo: 0, terms: TERMS_VERSION } satisfies Progress);
  return 0;
}

/** Brings some of the changed posts up to date, and tells whether there were any. */
export function indexChanged(db: Db): boolean {
  if (!db.get('SELECT 1 FROM stale_search')) return false;
  db.transaction(() => {
    const upTo = indexedUpTo(db);
    const { changed } = db.one<{ changed: number }>('SELECT count(*) AS changed FROM stale_search');
    if (upTo === undefined || changed > Math.max(REBUILD_FROM.posts, upTo * REBUILD_FROM.share)) startOver(db);
    const rows = firstRows(db, STEP.changed, `SELECT id, indexed_text AS "indexed", ${LIVE_TEXT} AS text FROM stale_search LEFT JOIN posts USING (id) ORDER BY id`);
    for (const { id, indexed, text } of rows) {
      if (indexed) db.run("INSERT INTO search (search, rowid, terms) VALUES ('delete', ?, ?)", BigInt(id), entryOf(indexed));
      if (text) db.run('INSERT INTO search (rowid, terms) VALUES (?, ?)', BigInt(id), entryOf(text));
    }
    db.run('DELETE FROM stale_search WHERE id <= ?', rows.at(-1)?.id ?? 0);
  });
  return true;
}

/** Indexes some of the new posts. */
export function indexAdded(db: Db): void {
  const after = (upTo: number): Row[] => firstRows(db, STEP.added, `SELECT id, ${LIVE_TEXT} AS text FROM posts WHERE id > ? ORDER BY id`, upTo);
  // Ahead of the transaction, which leaves other writers a gap. They may change a post in it, so the rows are read again.
  const ready = new Map(after(indexedUpTo(db) ?? 0).map(({ id, text }) => [id, { text, entry: entryOf(text ?? '') }]));
  db.transaction(() => {
    const upTo = indexedUpTo(db) ?? startOver(db);
    const rows = after(upTo);
    for (const { id, text } of rows) {
      const made = ready.get(id);
      if (text) db.run('INSERT INTO search (rowid, terms) VALUES (?, ?)', BigInt(id), made?.text === text ? made.entry : entryOf(text));
    }
    writeState(db, KEY, { upTo: rows.at(-1)?.id ?? upTo, terms: TERMS_VERSION } satisfies Progress);
  });
}

/** Writes the whole index again, in steps. FTS5 names a page by the first letters of its first term, and keeps them when that term is erased. */
export async function rewriteIndex(db: Db): Promise<void> {
  const changes = (): number => db.one<{ count: number }>('SELECT total_changes() AS count').count;
  const merge = (pages: number): number => db.run("INSERT INTO search (search, rank) VALUES ('merge', ?)", BigInt(pages));
  db.transaction(() => {
    // An index of one segment would be left as it is. A negative size starts a merge of all segments.
    db.run("INSERT INTO search (rowid, terms) VALUES (0, '0')");
    merge(-1);
    db.run("INSERT INTO search (search, rowid, terms) VALUES ('delete', 0, '0')");
  });
  for (let before = -Infinity; changes() - before > 1; ) {
    const startedAt = performance.now();
    before = changes();
    merge(PAGES_PER_MERGE);
    await giveWay(startedAt);
  }
}
