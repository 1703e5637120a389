// Posts scored a second on one core: node bench/sentiment.js FILE, after `npm run build`.
// FILE is gzipped: Discourse topics as JSON lines, or a label,text table.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { scoringStage } from '../dist/src/collect/scoring.js';
import { DEFAULT_THRESHOLDS, SENTIMENTS, sentimentOf } from '../dist/src/model/sentiment.js';
import { withCodeSpans } from '../dist/src/sources/code-spans.js';
import { ownWords } from '../dist/src/sources/discourse/text.js';
import { writeBatch } from '../dist/src/warehouse/batch.js';
import { openDatabase } from '../dist/src/warehouse/database.js';
import { importSource } from '../dist/src/warehouse/import-source.js';

const [file] = process.argv.slice(2);
if (!file) {
  console.error('Usage: node bench/sentiment.js TOPICS.jsonl.gz|TEXTS.csv.gz');
  process.exit(2);
}

function store(db) {
  const content = gunzipSync(readFileSync(file)).toString().trim();
  const ofTopic = (line) => JSON.parse(line).posts.filter((post) => post.post_type === 1 && !post.hidden).map(({ cooked }) => ({ html: cooked, text: ownWords(cooked) }));
  const bodies = content.startsWith('{') ? content.split('\n').flatMap(ofTopic) : parse(content, { columns: true });
  const posts = bodies.map(({ html, text }, index) => ({ id: String(index), time: index, html, text }));
  db.transaction(() => writeBatch(db, importSource(db, 'bench').id, withCodeSpans({ posts }), { now: 0 }));
}

const folder = mkdtempSync(join(tmpdir(), 'boucle-bench-'));
const warehouseFile = join(folder, 'bench.db');
const db = openDatabase(warehouseFile);
try {
  store(db);
  const { posts, length } = db.one("SELECT count(*) AS posts, avg(length(text)) AS length FROM posts WHERE text != ''");
  console.log(`${posts} posts of ${Math.round(length)} characters on average; ${cpus()[0].model}, Node ${process.versions.node}`);
  // Each change of language scores every post again. Only the first run loads the detector and compiles the code.
  for (const [name, lang] of [['language detected, first run', undefined], ['language given', 'en'], ['language detected', undefined]]) {
    const [start, used] = [performance.now(), process.cpuUsage()];
    const stage = scoringStage(db, { warehouseFile, sourceLangs: { bench: lang } });
    while (stage.isBehind()) await stage.step();
    const [seconds, { user, system }] = [(performance.now() - start) / 1000, process.cpuUsage(used)];
    console.log(`${name}: ${Math.round(posts / seconds)} posts a second (${Math.round((posts * 1e6) / (user + system))} by processor time), loading and storing included`);
  }
  console.log(db.all('SELECT lang, count(*) AS count FROM scores GROUP BY 1 ORDER BY 2 DESC LIMIT 6').map((row) => `${row.lang} ${row.count}`).join(', '));
  const labels = db.all('SELECT prob_pos FROM scores').map((row) => sentimentOf(row.prob_pos, DEFAULT_THRESHOLDS));
  console.log(SENTIMENTS.map((one) => `${one} ${((100 * labels.filter((label) => label === one).length) / posts).toFixed(1)}%`).join(', '));
} finally {
  db.close();
  rmSync(folder, { recursive: true });
}
