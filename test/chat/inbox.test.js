import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Inbox } from '../../src/chat/console/inbox.ts';
import { createSay } from '../../src/i18n/index.ts';
import { tempFolder } from '../support/helpers.js';

const open = (folder) => new Inbox(join(folder, 'console'), createSay('UTC'));
const send = (inbox, title) => inbox.add({ title }, { key: title, dueAt: 0 });
const titles = (count) => Array.from({ length: count }, (_, index) => `message ${index}`);

/** Reads as a page does that has just been opened. */
async function read(inbox) {
  const all = [];
  for (let batch; (batch = JSON.parse(await inbox.after(all.at(-1)?.id ?? 0))).length; ) all.push(...batch);
  return all.map(({ message }) => message.title);
}

test('messages wait for a page, in order and once each, across a restart', async () => {
  const folder = tempFolder();
  const first = open(folder);
  expect(await read(first)).toEqual([]);
  await Promise.all(titles(40).map((title) => send(first, title)));
  const second = open(folder);
  await send(second, 'message 39');
  await send(second, 'message 40');
  expect(await read(second)).toEqual(titles(41));
});

test('of those that were shown, the next page gets the last twenty', async () => {
  const inbox = open(tempFolder());
  for (const title of titles(30)) await send(inbox, title);
  await read(inbox);
  expect(await read(inbox)).toEqual(titles(30).slice(10));
});

test("a page left open from another bot's console discards nothing", async () => {
  const inbox = open(tempFolder());
  for (const title of titles(30)) await send(inbox, title);
  await inbox.after(Number.MAX_SAFE_INTEGER);
  expect(await read(inbox)).toEqual(titles(30));
});
