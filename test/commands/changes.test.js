import { expect, test } from 'vitest';
import { difference } from '../../src/analysis/difference.ts';
import { expirePosts } from '../../src/warehouse/expiry.ts';
import { community, rowsOf, thread } from '../support/community.js';

const EDIT = { id: '1.1', topicId: '1', time: Date.parse('2020-01-02T10:00Z'), author: 'bob', text: '=Other words' };

function changed() {
  const site = community({
    main: [
      thread('1', 'Help', ['2020-01-01T10:00Z ann', '2020-01-02T10:00Z bob', '2020-01-03T10:00Z cy'], { forum: 'A' }),
      thread('2', 'Spam', ['2020-01-01T10:00Z spam', '2020-01-01T11:00Z bob'], { forum: 'B' }),
    ],
  });
  site.write({ topics: [{ id: '1', title: '[Solved] Help' }] }, '2024-05-01T10:00Z');
  site.write({ posts: [EDIT] }, '2024-05-02T10:00Z');
  site.write({ deletedPosts: ['2.1'] }, '2024-05-03T09:59Z');
  site.write({ deletedTopics: ['2'], deletedPosts: ['2.0'] }, '2024-05-03T10:00Z');
  site.write({ deletedPosts: ['1.2'] }, '2024-05-04T10:00Z');
  return { ...site, kinds: async (line) => (await site.csv(line)).slice(1).map((row) => row.split('|')[1]) };
}

test('changes are dated by when they happened, and a deleted topic is one change', async () => {
  const { csv, ask } = changed();
  expect(await csv('changes')).toEqual([
    'time|kind|topic|before|after|url|author',
    '2024-05-04T10:00:00.000Z|post_deleted|[Solved] Help|||https://main.example/1|cy',
    '2024-05-03T10:00:00.000Z|topic_deleted|Spam|Spam||https://main.example/2|spam',
    "2024-05-02T10:00:00.000Z|edited|[Solved] Help|Words|'=Other words|https://main.example/1|bob",
    '2024-05-01T10:00:00.000Z|renamed|[Solved] Help|Help|[Solved] Help|https://main.example/1|ann',
  ]);
  const reply = await ask('changes');
  expect(reply.sentence).toBe('1 topic was renamed, 1 post was edited, 1 topic was deleted and 1 post was deleted.');
  expect(rowsOf(reply)[2]).toBe('[Solved] Help: post by bob edited, 2 May 2024, 12:00: “Words” → “=Other words”');
});

test.each([
  ['changes deleted', ['post_deleted', 'topic_deleted']],
  ['changes user:bob', ['edited']],
  ['changes user:ann', ['renamed']],
  ['changes forum:b', ['topic_deleted']],
  ['changes where:author~c', ['post_deleted']],
  ['changes 2024-05-02', ['edited']],
  ['changes 1', ['post_deleted']],
])('%s', async (line, kinds) => {
  expect(await changed().kinds(line)).toEqual(kinds);
});

test('a period without changes offers one that has some', async () => {
  expect((await changed().ask('changes 7d renamed')).followUps[0]).toBe('changes kind:renamed period:90d');
});

test.each([
  ['deleted', (site) => site.write({ deletedPosts: ['1.1'] }, '2024-05-05T10:00Z')],
  ['expired', ({ db }) => db.transaction(() => expirePosts(db, { id: 1, type: null }, db.all('SELECT id FROM posts')))],
])('the versions of a post that has since been %s are not shown', async (_, remove) => {
  const site = changed();
  remove(site);
  expect((await site.csv('changes edited'))[1]).toContain('|edited|[Solved] Help|||');
  expect(rowsOf(await site.ask('changes edited'))).toEqual(['[Solved] Help: post by bob edited, 2 May 2024, 12:00']);
});

test('a long edit is shown where it differs', () => {
  const text = (middle) => `${'a '.repeat(200)}b c d e ${middle} f g h i ${'z '.repeat(200)}`;
  expect(difference(text('old'), text('brand new'))).toEqual({ before: '…b c d e old f g h i…', after: '…b c d e brand new f g h i…' });
  expect(difference('no no', 'no no no')).toEqual({ before: 'no no', after: 'no no no' });
  expect(difference(`${'x'.repeat(300)} old`, `${'x'.repeat(300)} new`)).toEqual({ before: '…old', after: '…new' });
});
