// The write-ahead log holds pages as they were before words were erased, and the file does until the log is moved into it.
import { randomUUID } from 'node:crypto';
import { readState, writeState } from './analysis-state.js';
import type { Db } from './database.js';

const KEY = 'erased-words';

/** Goes in the transaction that erases them, so that any process can finish the work. */
export function noteErasedWords(db: Db): void {
  writeState(db, KEY, randomUUID());
}

/** Not while the search index has words to erase, which would put them in the log again. */
export function isPurgeDue(db: Db): boolean {
  return readState(db, KEY) !== undefined && !db.get('SELECT 1 FROM stale_search');
}

/** Takes the old pages off the disk. Where a reader still needs them, it gives false and the purge stays due. */
export function purgeErasedWords(db: Db): boolean {
  const noted = isPurgeDue(db) ? readState<string>(db, KEY) : undefined;
  if (!db.truncateLog()) return false;
  // Words that were erased meanwhile have left another note.
  if (noted) db.run('DELETE FROM analysis_state WHERE key = ? AND value = ?', KEY, JSON.stringify(noted));
  return true;
}
