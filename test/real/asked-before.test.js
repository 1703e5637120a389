// The loops of a real forum, as its moderator would read them.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cleanUps, readCsv } from '../support/helpers.js';
import { install, sourceAt } from '../support/program.js';
import { sharedFile } from './shared.js';

const { readLines, startDiscourse } = await import(sharedFile('tools/mirrors.mjs'));
const cleanUp = cleanUps();
let ask;

beforeAll(async () => {
  const mirror = await startDiscourse({ all: readLines('discourse/urho3d-topics.jsonl.gz') });
  cleanUp(mirror.close);
  const { run } = install({ sources: { urho: sourceAt(mirror) } }, cleanUp);
  expect((await run('scrape')).code).toBe(0);
  ask = async (...args) => (await run('ask', ...args)).stdout;
});
afterAll(() => cleanUp.run());

test('no loop rests on placeholders, or on the name of the engine and one word', async () => {
  const names = readCsv(await ask('loops period:all limit:50', '--csv')).map(([name]) => name);
  expect(names).toEqual(expect.arrayContaining(['Urho3D V1.31 released', 'Failed to build urho3d for android']));
  expect(names.filter((name) => /^Empty title|^Urho(3D)? Editor/i.test(name))).toEqual([]);
});

test('a question finds the loop that keeps coming back', async () => {
  const reply = await ask('loop how do I build for Android?');
  expect(reply).toContain('“Failed to build urho3d for android”. It came up 4 times');
  expect(reply).not.toContain('Un-androiding');
});

test('words that no title has together are looked for in posts', async () => {
  const reply = await ask('loop shadows flicker');
  expect(reply).toContain('Distorted shadows on iOS: mentioned in its posts');
  expect(reply).not.toContain('Sound Issues');
});
