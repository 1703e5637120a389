import { shorten } from '../model/text.js';
import { readState, writeState } from './analysis-state.js';
import type { Db } from './database.js';

const FEW_TOPICS = 2;
const LONGEST_LABEL = 60;

export interface PendingTopic {
  id: number;
  source: number;
  /** That of its source. */
  type: string | null;
  title: string | null;
  time: number | null;
  /** What it was last grouped by, and its loop then. Null for a topic that never was. */
  wording: string | null;
  lead: string | null;
  found: number | null;
}

export interface Grouping {
  id: number;
  title: string;
  lead: string | null;
  found: number;
  loop: number;
  subject: number;
}

const PENDING = `SELECT t.id, t.source_id AS source, (SELECT type FROM sources WHERE id = t.source_id) AS type, t.title, t.time, g.wording, g.lead, g.found_id AS found FROM topics t LEFT JOIN groupings g ON g.topic_id = t.id`;

/** How many topics have changed since they were grouped, or come after `upTo`. */
export function countPending(db: Db, upTo: number): number {
  return db.one<{ count: number }>(
    'SELECT (SELECT count(*) FROM stale_topics WHERE id <= @upTo) + max(coalesce((SELECT max(id) FROM topics), 0) - @upTo, 0) AS count',
    { upTo },
  ).count;
}

export function pendingTopics(db: Db, upTo: number, limit: number): PendingTopic[] {
  const changed = db.all<PendingTopic>(`${PENDING} WHERE t.id IN (SELECT id FROM stale_topics WHERE id <= ? LIMIT ?) ORDER BY t.id`, upTo, limit);
  return [...changed, ...db.all<PendingTopic>(`${PENDING} WHERE t.id > ? ORDER BY t.id LIMIT ?`, upTo, limit - changed.length)];
}

/** The post that opens a topic, if that one is stored: a crawl may hold only later ones. */
export function openingPost(db: Db, { id, time }: PendingTopic): { text: string | null; code: string | null } | undefined {
  return db.get('SELECT text, code FROM posts INDEXED BY posts_by_topic WHERE topic_id = ? AND time IS ? LIMIT 1', id, time);
}

const GROUPINGS = 'SELECT g.topic_id AS id, g.wording AS title, g.lead, g.found_id AS found, g.loop_id AS loop, g.subject_id AS subject FROM groupings g';

export function storedGroupings(db: Db, source: number): Iterable<Grouping> {
  return db.iterate(`${GROUPINGS} CROSS JOIN topics t ON t.id = g.topic_id WHERE t.source_id = ? ORDER BY g.topic_id`, source);
}

/** The topics that their words put in these loops. A pattern may have moved them to a named one, and the search goes by the index of where they are. */
export function foundIn(db: Db, loops: number[]): Grouping[] {
  const listed = 'SELECT value FROM json_each(@loops)';
  return db.all(`${GROUPINGS} WHERE g.loop_id IN (${listed} UNION SELECT id FROM named_loops) AND g.found_id IN (${listed}) ORDER BY g.topic_id`, { loops: JSON.stringify(loops) });
}

export function writeGrouping(db: Db, { id, title, lead, found, loop, subject }: Grouping): void {
  db.run('INSERT OR REPLACE INTO groupings (topic_id, found_id, loop_id, subject_id, wording, lead) VALUES (?, ?, ?, ?, ?, ?)', id, found, loop, subject, title, lead);
}

/** Another process may have changed the topic while it was being grouped, and it then stays in the queue. */
export function markGrouped(db: Db, { id, title, time }: PendingTopic): void {
  db.run('DELETE FROM stale_topics WHERE id = ? AND EXISTS (SELECT 1 FROM topics t WHERE t.id = stale_topics.id AND t.title IS ? AND t.time IS ?)', id, title, time);
}

/** Takes the copy of a topic's first post away or, with `title`, the whole topic. Its subject's label may have come from those words. */
export function eraseGrouping(db: Db, topic: number, { title }: { title: boolean }): void {
  const sql = title ? 'DELETE FROM groupings WHERE topic_id = ?' : "UPDATE groupings SET lead = '' WHERE topic_id = ? AND lead != ''";
  const erased = db.get<{ subject: number | null }>(`${sql} RETURNING subject_id AS subject`, topic);
  if (!erased?.subject) return;
  const { topics, wording } = db.one<{ topics: number; wording: string }>('SELECT count(*) AS topics, min(wording) AS wording FROM groupings WHERE subject_id = ?', erased.subject);
  // A label of many topics is made of words that they share.
  if (topics === 0) dropSubject(db, erased.subject);
  else if (topics <= FEW_TOPICS) labelSubject(db, erased.subject, shorten(wording, LONGEST_LABEL));
}

/** It goes up when words are erased, of which the grouping stage may hold a copy. */
export function erasures(db: Db): number {
  return readState<number>(db, 'erasures') ?? 0;
}

export function noteErasure(db: Db): void {
  writeState(db, 'erasures', erasures(db) + 1);
}

export function moveLoop(db: Db, loop: number, subject: number): void {
  db.run('UPDATE groupings SET subject_id = ? WHERE loop_id = ?', subject, loop);
}

export function labelSubject(db: Db, id: number, label: string): void {
  db.run('INSERT INTO subjects VALUES (?, ?) ON CONFLICT DO UPDATE SET label = excluded.label WHERE label <> excluded.label', id, label);
}

export function dropSubject(db: Db, id: number): void {
  db.run('DELETE FROM subjects WHERE id = ?', id);
}

export function dropEmptySubjects(db: Db): void {
  db.run('DELETE FROM subjects WHERE NOT EXISTS (SELECT 1 FROM groupings WHERE subject_id = subjects.id)');
}

export function namedLoops(db: Db, source: number): Map<string, number> {
  return new Map(db.all<{ name: string; id: number }>('SELECT name, id FROM named_loops WHERE source_id = ?', source).map(({ name, id }) => [name, id]));
}

export function nameLoops(db: Db, source: number, named: Map<string, number>): void {
  for (const [name, id] of named) db.run('INSERT INTO named_loops VALUES (?, ?, ?) ON CONFLICT DO NOTHING', id, source, name);
}

export function forgetLoopNames(db: Db): void {
  db.run('DELETE FROM named_loops');
}
