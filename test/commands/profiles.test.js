import { describe, expect, test } from 'vitest';
import { community, rowsOf, thread } from '../support/community.js';

const FORUM = [
  thread('1', 'Crème brûlée', ['2023-12-31T23:30Z Zoé', '2024-01-01T01:00Z bob', '2024-03-02T10:00Z Zoé', '2024-03-03T10:00Z Zoé x'], { forum: 'Sweets' }),
  thread('12', 'More on crème, and brûlée too', ['2024-02-01T10:00Z bob', '2024-02-01T12:30Z Zoé', '2024-02-01T12:40Z bob', '2024-02-01T12:50Z bob']),
  thread('3', '12', ['2023-05-01T10:00Z'], { opens: false }),
  thread('4', 'Gone', ['2024-02-01T10:00Z spam x'], { deleted: true }),
];
const site = (config) => community({ main: FORUM }, config);

describe('user', () => {
  test("gives a member's timeline and profile, whatever the case and accents", async () => {
    const { csv, ask } = site();
    expect(await csv('user @ZOE by:month')).toEqual(['period|posts', '2024-01-01|1', '2024-02-01|1', '2024-03-01|1']);
    expect((await csv('user zoe', 1)).slice(1)).toEqual([
      'user|Zoé', 'source|main', 'posts|3', 'topics|2', 'topics_started|1', 'rank|2', 'first_post|2023-12-31T23:30:00.000Z', 'last_post|2024-03-02T10:00:00.000Z',
    ]);
    const reply = await ask('user zoe');
    expect(reply.sentence).toBe('Zoé wrote 3 posts in 2 topics, and ranks number 2 of 2 members.');
    expect(reply.sections[1].rows[0]).toEqual({ label: 'Crème brûlée', value: '2 posts', url: 'https://main.example/1' });
  });

  test.each(['user zoe 2024-02', 'user zoe period:2024-02', 'user name:zoe period:2024-02', 'user user:zoe 2024-02'])('"%s" is one month', async (line) => {
    expect((await site().ask(line)).sentence).toMatch(/^Zoé wrote 1 post in 1 topic/);
  });

  test('a name may end in what looks like a period', async () => {
    const { ask } = community({ main: [thread('1', 'T', ['2024-02-01T10:00Z x']), { id: '2', title: 'U', posts: [{ at: '2024-02-01T10:00Z', by: 'Class of 2020' }] }] });
    expect((await ask('user class of 2020')).sentence).toMatch(/^Class of 2020 wrote 1 post/);
  });

  test('a slip gets a suggestion, and a quiet period the dates that hold posts', async () => {
    const { ask } = site();
    expect(await ask('user zoee')).toMatchObject({ outcome: 'usage', sentence: 'Unknown user "zoee". Did you mean "Zoé"?' });
    expect((await ask('user spam')).sentence).toBe('No post by "spam" is stored.');
    expect((await ask('user zoe period:7d')).followUps).toEqual(['user name:Zoé period:2024-03', 'user name:Zoé period:all']);
  });

  test('an excluded member has a profile and no rank, and takes none from others', async () => {
    const { ask } = site({ excludedUsers: ['bob'] });
    expect((await ask('user bob')).sentence).toBe('bob wrote 4 posts in 2 topics.');
    expect((await ask('user zoe')).sentence).toContain('number 1 of 1 member');
  });

  test('namesakes in two sources are not added up', async () => {
    const { ask } = community({ main: FORUM, other: [thread('1', 'T', ['2024-02-01T10:00Z bob'])] });
    const { sentence, followUps } = await ask('user bob');
    expect(sentence).toMatch(/^bob wrote 4 posts/);
    expect((await ask(followUps[0])).sentence).toMatch(/^bob wrote 1 post /);
  });

  test('in a cut history, the first post is only the first collected', async () => {
    const cut = site();
    cut.collectedFrom('2023-01-01');
    expect(rowsOf(await cut.ask('user zoe'))[0]).toMatch(/^First collected post: 1 Jan 2024/);
  });
});

describe('topic', () => {
  test.each([
    ['creme brulee', '1'],
    ['brûlée, crème', '12'],
    ['#12', '12'],
    ['12', '3'],
    ['1', '1'],
    ['https://main.example/12/3?u=bob', '12'],
    ['<https://main.example/1>', '1'],
  ])('"%s" finds topic %s', async (text, id) => {
    expect(await site().csv(`topic ${text} by:month`, 1)).toContain(`topic_id|${id}`);
  });

  test('gives its timeline, first reply and members, and offers the other matches', async () => {
    const { ask, csv } = site();
    expect(await csv('topic creme brulee by:month')).toEqual(['period|posts', '2024-01-01|2', '2024-02-01|0', '2024-03-01|1']);
    const reply = await ask('topic creme brulee');
    expect(rowsOf(reply)).toEqual(expect.arrayContaining(['First reply by someone else: after 1.5 hours', 'Zoé: 2 posts', 'Forum: Sweets']));
    expect((await ask(reply.followUps[0])).title).toContain('More on crème');
  });

  test('a brief topic is told by the hour too', async () => {
    expect(await site().csv('topic #12', 1)).toEqual(['time|posts', '2024-02-01T10:00:00.000Z|1', '2024-02-01T11:00:00.000Z|0', '2024-02-01T12:00:00.000Z|3']);
  });

  test('says what it cannot know or find', async () => {
    const { ask } = site();
    expect(rowsOf(await ask('topic #3'))[0]).toContain('opening post is not collected');
    expect((await ask('topic gone')).sentence).toBe('“Gone” has no matching posts. It was found deleted on 15 May 2024.');
    for (const text of ['nothing like it', '%', "'); --"]) expect((await ask(`topic ${text}`)).sentence).toMatch(/^No topic has/);
  });
});
