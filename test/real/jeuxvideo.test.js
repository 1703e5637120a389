// Real pages of July 2026. The expected text comes from what each author typed, which the parser never reads.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readJsonLines } from '../support/helpers.js';
import { install } from '../support/program.js';
import { sharedFile, sharedJson } from './shared.js';

const SITE = 'https://www.jeuxvideo.com/forums';
const SUMMER_MONTHS = { mai: '05', juin: '06', juillet: '07' };
// The site turns formatting marks into HTML, and gives an uploaded picture another address.
const words = (text) => text.replace(/https:\/\/\w+\.noelshack\.com\S+/g, 'PICTURE').split(/\s+/).filter(Boolean).join(' ');
const typed = (source) => words(source.replace(/^>.*$|'{2,}|<\/?(u|s|spoil)>/gm, ''));

function summerTime(printed) {
  const [day, month, year, , clock] = printed.split(' ');
  return new Date(`${year}-${SUMMER_MONTHS[month]}-${day}T${clock}+02:00`).toISOString();
}

async function parse(name, path, edit = (html) => html) {
  const { run, folder } = install();
  writeFileSync(join(folder, 'page.html'), edit(readFileSync(sharedFile(`data/jeuxvideo/${name}.html`), 'utf8')));
  const result = await run('parse', 'page.html', '--url', `${SITE}/${path}`);
  return { ...result, lines: readJsonLines(result.stdout) };
}

describe.each([
  ['from its payload', undefined],
  ['from its markup alone', (html) => html.replace('forumsAppPayload', 'removed')],
])('%s', (_, edit) => {
  test('the list gives 25 topics, two of them pinned', async () => {
    const { lines } = await parse('list-genshin-p1', '0-3016891-0-1-0-1-0-genshin-impact.htm', edit);
    expect([lines.length, lines.filter((topic) => topic.pinned).length]).toEqual([25, 2]);
    const { listTopics } = sharedJson('data/jeuxvideo/list-genshin-p1.payload.json');
    expect(lines.map((topic) => [topic.topic_id, topic.topic, topic.author, topic.forum])).toEqual(listTopics.map((row) => [String(row.id), row.title.trim(), row.author.pseudo, 'Genshin Impact']));
  });

  test.each([1, 1200])('page %i of the topic gives 20 posts with their authors, times and own words', async (page) => {
    const { lines } = await parse(`topic-77054608-p${page}`, `42-3016891-77054608-${page}-0-1-0-topic.htm`, edit);
    const { listMessage, topicTitleField } = sharedJson(`data/jeuxvideo/topic-77054608-p${page}.payload.json`);
    expect(lines).toHaveLength(20);
    expect(lines.map((post) => [post.id, post.topic, post.author, post.time, words(post.text)])).toEqual(
      listMessage.map((post) => [String(post.id), topicTitleField, post.publishedAuthorName, summerTime(post.publishedDate), typed(post.text)]),
    );
  });
});

test('the page of a missing topic is an error', async () => {
  expect(await parse('topic-missing-redirect', '42-3016891-1-1-0-1-0-topic.htm')).toMatchObject({ code: 1, stderr: expect.stringContaining('does not exist') });
});
