import { expect, test } from 'vitest';
import { isFirstPage, looseId, routesOf, withoutSession } from '../../../src/sources/forum/address.ts';
import { ENGINES } from '../../../src/sources/forum/engines.ts';
import { isSameForum } from '../../../src/sources/index.ts';

const SID = 'ab12'.repeat(8);

test.each([
  [`/viewtopic.php?f=2&t=5&sid=${SID}`, '/viewtopic.php?f=2&t=5'],
  [`/showthread.php?s=${SID}&t=5`, '/showthread.php?t=5'],
  [`/index.php?PHPSESSID=${SID}&topic=5.0`, '/index.php?topic=5.0'],
  ['/section.php?sid=12', '/section.php?sid=12'],
])('%s without its session', (path, expected) => expect(withoutSession(path)).toBe(expected));

test.each([
  ['phpbb', '/viewtopic.php?f=2&t=15&start=10', '/viewforum.php?f=2'],
  ['phpbb', '/t15p25-levain', '/f2-pains'],
  ['xenforo2', '/index.php?threads/top-10.15/page-2', '/forums/rye.2/'],
  ['vbulletin', '/showthread.php?15-Top-10/page2', '/forumdisplay.php?2-Rye'],
  ['invision', '/forums/topic/15-top-10/page/2/', '/forums/forum/2-rye/'],
  ['smf', '/index.php/topic,15.20.html', '/index.php?board=2.0'],
  ['mybb', '/showthread.php?tid=15&page=2', '/forum-2.html'],
  ['nodebb', '/topic/15/top-10?page=2', '/category/2/rye'],
])('%s: %s is a later page of topic 15, and %s is forum 2', (engine, topic, forum) => {
  const { topicId, forumId } = routesOf(ENGINES[engine]);
  expect([topicId(topic), forumId(topic), topicId(forum), forumId(forum), isFirstPage(forum)]).toEqual(['15', undefined, undefined, '2', true]);
});

test.each([
  ['/Forum2/HTML/000002.html', '/Forum5/HTML/000002.html'],
  ['/topic/2020-plans/', '/topic/2020-review/'],
  ['/chat/ubuntu-18-04/', '/chat/ubuntu-20-04/'],
])('%s and %s are two topics', (a, b) => expect(looseId(a)).not.toBe(looseId(b)));

test('a topic keeps a long number as its id when it is moved or renamed', () => {
  expect(['/windows-7/16340-old-title.html', '/other/16340-new-title.html?page=2'].map(looseId)).toEqual(['16340', '16340']);
});

test('any address of a board is the same forum, and another folder is not', () => {
  const same = ['viewtopic.php?t=1', 'index.php', 'threads/a.1/', 'forums/a.1/', 'topic/1-a/', ''].map((path) => isSameForum('https://www.example.org/talk/', `https://example.org/talk/${path}`));
  expect(new Set(same)).toEqual(new Set([true]));
  expect(isSameForum('https://example.org/en/viewtopic.php?t=1', 'https://example.org/fr/viewtopic.php?t=1')).toBe(false);
});
