// Search and forget on a real forum. Every expected value is made here from the dump's HTML, with none of Boucle's text code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cleanUps, readCsv, readJsonLines } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { sharedFile } from './shared.js';

const { readLines, startDiscourse } = await import(sharedFile('tools/mirrors.mjs'));
const dump = readLines('discourse/urho3d-topics.jsonl.gz');

function ownWords(html) {
  const innermostQuote = /<(blockquote|aside)\b(?:(?!<(?:blockquote|aside)\b)[^])*?<\/\1>|\[quote(?:(?!\[quote)[^])*?\[\/quote\]/gi;
  let text = html.replace(/<div class="meta">[^]*?<\/div>/g, ' ');
  for (let before; text !== before; ) [before, text] = [text, text.replace(innermostQuote, (quote) => ` ${/^<aside[^>]*data-onebox-src="([^"]*)/.exec(quote)?.[1] ?? ''} `)];
  return text.replace(/<[^>]*>|&\w+;/g, ' ');
}
const POSTS = dump.flatMap(({ posts }) => posts.filter((post) => post.post_type === 1 && !post.hidden).map((post) => ({ id: String(post.id), author: post.username, time: new Date(post.created_at).toISOString(), text: ownWords(post.cooked) })));
const holding = (patterns, posts = POSTS) => posts.filter(({ text }) => patterns.every((pattern) => new RegExp(`(?<![a-z0-9])${pattern}(?![a-z0-9])`, 'i').test(text)));
const listed = (posts) => posts.map(({ time, author }) => `${time} ${author}`).sort();

const cleanUp = cleanUps();
let boucle;
const csv = async (line) => readCsv((await boucle.run('ask', line, '--csv')).stdout).slice(1);
const found = async (words) => listed((await csv(`search ${words} limit:all`)).map(([time, author]) => ({ time, author })));
beforeAll(async () => {
  const mirror = await startDiscourse({ all: dump });
  cleanUp(mirror.close);
  boucle = install({ sources: { urho: sourceAt(mirror) } }, cleanUp);
  expect((await boucle.run('scrape')).code).toBe(0);
});
afterAll(() => cleanUp.run());

test.each([
  ['vulkan', ['vulkan']],
  ['ÉMSCRIPTEN', ['emscripten']],
  ['shadow light', ['shadow', 'light']],
  ['ragdoll*', ['ragdoll[a-z0-9]*']],
  ['frame-rate', ['frame[^a-z0-9]+rate']],
])('search %s gives the very posts that hold it', async (words, patterns) => {
  const expected = listed(holding(patterns));
  expect(expected.length).toBeGreaterThan(20);
  expect(await found(words)).toEqual(expected);
});

test('mentions over time are those of each year', async () => {
  await boucle.run('ask', 'search vulkan by:year', '--out', 'out');
  const rows = readCsv(readFileSync(join(boucle.folder, 'out/search-over-time.csv'))).slice(1);
  expect(rows).toHaveLength(9);
  expect(rows).toEqual(rows.map(([day]) => [day, String(holding(['vulkan']).filter(({ time }) => time.startsWith(day.slice(0, 4))).length)]));
});

test.each([0, 30])('the member of rank %i is forgotten down to the bytes, and stays out', async (rank) => {
  const [name] = (await csv('top-users all limit:40'))[rank];
  const storedIds = async () => readJsonLines((await boucle.run('export', 'posts', '--format', 'jsonl')).stdout).map(({ id }) => id).sort();
  const before = new Set(await storedIds());
  const others = POSTS.filter(({ id, author }) => before.has(id) && author !== name);
  const file = join(boucle.folder, 'data/boucle.db');
  const longWords = (text) => new Set(text.toLowerCase().match(/[a-z]{9,}/g));
  const elsewhere = JSON.stringify(dump.map((topic) => ({ ...topic, posts: topic.posts.filter(({ username }) => username !== name) }))).toLowerCase();
  const inFile = (words) => {
    const held = longWords(readFileSync(file, 'latin1'));
    return words.filter((word) => held.has(word));
  };
  const own = inFile([...longWords(POSTS.filter(({ author }) => author === name).map(({ text }) => text).join(' '))].filter((word) => !elsewhere.includes(word)));
  expect(own.length).toBeGreaterThan(20);

  expect((await boucle.run('ask', `forget ${name}`)).code).toBe(0);
  expect(inFile(own)).toEqual([]);
  for (const args of [['scrape', '--full'], ['reparse', 'urho']]) await boucle.run(...args);
  expect(await storedIds()).toEqual(others.map(({ id }) => id).sort());
  expect(await found('vulkan')).toEqual(listed(holding(['vulkan'], others)));
  const db = new Database(file, { readonly: true });
  expect(db.prepare('SELECT gzipped FROM pages').pluck().all().filter((page) => gunzipSync(page).includes(`"${name}"`))).toHaveLength(0);
  db.close();
});
