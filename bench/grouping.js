// Groups generated titles into loops and subjects, from a warehouse and into it: node bench/grouping.js [SIZE…]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GroupingStage } from '../dist/src/collect/grouping.js';
import { openDatabase } from '../dist/src/warehouse/database.js';
import { generateTitles } from './titles.js';

/** Seconds of processor time, those of the collector's threads included. */
function timed(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function finish(stage) {
  while (stage.isBehind()) stage.step();
}

function measure(size) {
  const folder = mkdtempSync(join(tmpdir(), 'boucle-bench-'));
  const db = openDatabase(join(folder, 'bench.db'));
  let stored = 0;
  const store = (titles) => db.transaction(() => titles.forEach((title) => db.run('INSERT INTO topics (source_id, key, title) VALUES (1, ?, ?)', String(stored++), title)));
  db.run("INSERT INTO sources (name) VALUES ('generated')");
  store(generateTitles(size));

  const stage = new GroupingStage(db, []);
  const seconds = timed(() => finish(stage));
  const peakMB = Math.round(process.resourceUsage().maxRSS / 1024);
  const [more, afterRestart] = [stage, new GroupingStage(db, [])].map((one, at) => (store(generateTitles(100, 2 + at)), timed(() => finish(one))));
  const { topics } = db.one('SELECT coalesce(sum(n), 0) AS topics FROM (SELECT count(*) AS n FROM groupings GROUP BY loop_id HAVING n > 1)');
  db.close();
  rmSync(folder, { recursive: true });
  return { size, seconds, peakMB, more, afterRestart, inLoops: topics / stored };
}

let first;
for (const size of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000]) {
  const { seconds, peakMB, more, afterRestart, inLoops } = measure(size);
  first ??= seconds;
  console.log(
    `${size.toLocaleString('en')} titles: ${seconds.toFixed(1)} s (${(seconds / first).toFixed(1)} times the first), ${Math.round(100 * inLoops)}% in loops, peak ${peakMB} MB. ` +
      `100 more: ${more.toFixed(2)} s, or ${afterRestart.toFixed(1)} s after a restart.`,
  );
}
