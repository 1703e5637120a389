import { closeSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { hourlyPosts, startFakeDiscourse } from './fake-discourse.js';
import { readJsonLines } from './helpers.js';
import { install, sourceAt } from './program.js';

export const warehouseOf = ({ folder }) => join(folder, 'data/boucle.db');

/** The first value that a query gives. */
export function valueIn(file, sql) {
  const db = new Database(file, { readonly: true });
  try {
    return db.prepare(sql).pluck().get();
  } finally {
    db.close();
  }
}

export function overwrite(file, offset, length) {
  const handle = openSync(file, 'r+');
  writeSync(handle, Buffer.alloc(length, 0x5a), 0, length, offset);
  closeSync(handle);
}

/** Spoils the top page of a table and of each of its indexes. */
export function spoilTable(file, table) {
  const pages = JSON.parse(valueIn(file, `SELECT json_group_array(rootpage) FROM sqlite_schema WHERE tbl_name = '${table}' AND rootpage > 0`));
  const size = valueIn(file, 'PRAGMA page_size');
  for (const page of pages) if (page * size <= statSync(file).size) overwrite(file, (page - 1) * size, size);
}

/** A forum of 100 posts, and the program set up to follow it with its console on. */
export async function following({ source, ...keys } = {}) {
  const forum = await startFakeDiscourse(hourlyPosts(100));
  const program = install({ console: { port: 0 }, sources: { bakers: sourceAt(forum, { type: 'discourse', ...source }) }, ...keys });
  return { forum, program, file: warehouseOf(program) };
}

export async function consoleOf(bot) {
  const url = await bot.consoleUrl();
  const post = async (path, body) => (await fetch(url + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })).text();
  return {
    ask: async (line) => readJsonLines(await post('/run', { line })).at(-1),
    inbox: async () => JSON.parse(await post('/inbox', { after: 0 })),
    metrics: async () => (await fetch(`${url}/metrics`)).text(),
    async health() {
      const response = await fetch(`${url}/healthz`);
      return { code: response.status, ...(await response.json()) };
    },
  };
}

export function writePosts({ folder }, count) {
  writeFileSync(join(folder, 'posts.csv'), `id,time,author\n${Array.from({ length: count }, (_, id) => `${id},2024-01-01T00:00:00Z,dee\n`).join('')}`);
  return 'posts.csv';
}
