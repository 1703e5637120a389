// Sends generated events to the running bot over TCP, and asks it questions meanwhile: node bench/stream.js [EVENTS_A_SECOND] [SECONDS]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { seeded } from '../test/support/seeded.js';

const [rate = 5000, seconds = 60] = process.argv.slice(2).map(Number);
const QUESTIONS = ['status', 'top-users period:1h', 'breakdown by:gt measure:avg(x) period:1h', 'windows size:10s period:1h'];
const random = seeded(1);
const pick = (items) => items[Math.floor(random() * items.length)];

function line() {
  const user = Math.floor(random() ** 2 * 1000);
  const [x, y, z] = [random(), random(), random()];
  return `${JSON.stringify({ at: Date.now(), user: `user${user}`, model: `model${user % 5}`, device: `device${user}`, gt: pick(['sit', 'walk', 'stand', 'bike']), x, y, z })}\n`;
}

const server = createServer();
await once(server.listen(0, '127.0.0.1'), 'listening');
const folder = mkdtempSync(join(tmpdir(), 'boucle-bench-'));
const source = { url: `tcp://127.0.0.1:${server.address().port}`, map: { time: 'at', author: 'user', forum: 'model', topic: 'device' } };
writeFileSync(join(folder, 'boucle.yaml'), JSON.stringify({ console: { port: 0 }, sources: { generated: source } }));
const bot = spawn(process.execPath, [fileURLToPath(new URL('../bin/boucle.js', import.meta.url)), 'start'], { cwd: folder, env: {}, stdio: ['ignore', 'pipe', 'inherit'] });
const [[socket], [said]] = await Promise.all([once(server, 'connection'), once(bot.stdout, 'data')]);
const consoleUrl = /http\S+/.exec(said)[0];

const startedAt = performance.now();
const elapsed = () => (performance.now() - startedAt) / 1000;
let [sent, mostBehind] = [0, 0];

async function send() {
  while (sent < rate * seconds) {
    const due = Math.min(Math.floor(elapsed() * rate), rate * seconds) - sent;
    mostBehind = Math.max(mostBehind, due / rate);
    sent += due;
    await (socket.write(Array.from({ length: due }, line).join('')) ? sleep(10) : once(socket, 'drain'));
  }
}

const times = Object.fromEntries(QUESTIONS.map((question) => [question, []]));
async function ask() {
  for (let turn = 0; await sleep(1000, elapsed() < seconds); turn++) {
    const question = QUESTIONS[turn % QUESTIONS.length];
    const before = performance.now();
    const reply = await (await fetch(`${consoleUrl}/run`, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ line: question }) })).json();
    if (reply.outcome !== 'ok') throw new Error(`${question}: ${reply.sentence}`);
    times[question].push((performance.now() - before) / 1000);
  }
}

const memory = [];
async function watch() {
  for (let sixth = 1; sixth <= 6; sixth++) {
    await sleep(Math.max((sixth * seconds) / 6 - elapsed(), 0) * 1000);
    memory.push(Math.round(execFileSync('ps', ['-o', 'rss=', '-p', String(bot.pid)]) / 1024));
  }
}

await Promise.all([send(), ask(), watch()]);
await sleep(1000);
bot.kill();
await once(bot, 'exit');
server.close();
const file = join(folder, 'data/boucle.db');
const db = new Database(file);
const stored = db.prepare('SELECT count(*) FROM posts').pluck().get();
db.close();
console.log(`${stored.toLocaleString('en')} of ${sent.toLocaleString('en')} events stored, sent over ${seconds} s. The sender was never more than ${mostBehind.toFixed(2)} s behind.`);
console.log(`Memory at each sixth of the time: ${memory.join(', ')} MB. On disk: ${Math.round(statSync(file).size / stored)} bytes an event.`);
for (const [question, some] of Object.entries(times)) console.log(`${question}: ${some.length} answers, the slowest in ${Math.max(...some).toFixed(2)} s`);
rmSync(folder, { recursive: true });
process.exitCode = stored === sent ? 0 : 1;
