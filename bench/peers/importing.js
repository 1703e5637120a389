import { rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { inBatches } from './forum.js';
import { boucle, figure, median, report, timed } from './measure.js';

/** Only the inserts are timed: the rows are ready in memory. */
function bareInserts(folder, rows) {
  const file = join(folder, 'bare.db');
  const db = new Database(file);
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
    CREATE TABLE posts (id INTEGER PRIMARY KEY, time INTEGER, author TEXT, topic_id INTEGER, topic TEXT, forum TEXT, text TEXT);
    CREATE INDEX by_time ON posts (time); CREATE INDEX by_topic ON posts (topic_id)`);
  const insert = db.prepare('INSERT INTO posts VALUES (?, ?, ?, ?, ?, ?, ?)');
  const store = db.transaction((batch) => batch.forEach((row) => insert.run(row)));
  let ms = 0;
  for (const batch of inBatches(rows, 10_000)) {
    const startedAt = performance.now();
    store(batch);
    ms += performance.now() - startedAt;
  }
  db.close();
  rmSync(file);
  return ms;
}

/** From the program's start to its result line, which comes after the rollups and before analysis. */
export async function load({ folder, file, posts }) {
  rmSync(join(folder, 'data'), { recursive: true, force: true });
  const run = boucle(folder, ['import', file, '--source', 'generated']);
  const { result, ms } = await timed(run.line);
  await run.stop();
  if (result !== `generated: ${posts.toLocaleString('en')} new posts`) throw new Error(`The import said "${result}"`);
  return ms;
}

/** A search waits for all of the analysis. */
export const analyse = ({ folder }) => boucle(folder, ['ask', 'search anything']).finished();

const earlier = [];

export async function importing(forum) {
  const { folder, posts, rows } = forum;
  const rounds = [];
  for (let left = posts > 500_000 ? 1 : 5; left > 0; left--) rounds.push([bareInserts(folder, rows()), await load(forum)]);
  const [bare, ours] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const rate = (ms) => `${figure((posts / ms) * 1000)} rows/s`;
  report('Import, against bare inserts', rate(ours), rate(bare), `${figure(bare / ours)} of their rate`, bare / ours >= 1 / 4);
  const tenth = earlier.find((run) => run.posts * 10 === posts);
  if (tenth) report('Import of ten times the rows', `${figure(ours / 1000)} s`, `${figure(tenth.ms / 1000)} s for a tenth`, `${figure(ours / tenth.ms)} times as long`, ours / tenth.ms <= 12);
  earlier.push({ posts, ms: ours });
}
