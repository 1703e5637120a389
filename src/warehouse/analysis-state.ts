import type { Db } from './database.js';

/** What an analysis has noted of its own progress. */
export function readState<State>(db: Db, key: string): State | undefined {
  const row = db.get<{ value: string }>('SELECT value FROM analysis_state WHERE key = ?', key);
  return row && (JSON.parse(row.value) as State);
}

export function writeState(db: Db, key: string, state: unknown): void {
  db.run('INSERT INTO analysis_state VALUES (?, ?) ON CONFLICT DO UPDATE SET value = excluded.value', key, JSON.stringify(state));
}
