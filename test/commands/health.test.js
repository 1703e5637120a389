// Asked on 15 May 2024 at noon in Paris.
import { describe, expect, test } from 'vitest';
import { community, rowsOf, thread } from '../support/community.js';
import { isPng } from '../support/helpers.js';

const FORUM = [
  thread('1', 'Old hands', ['2024-01-10T10:00Z ann', '2024-01-10T12:00Z bob', '2024-04-03T09:00Z ann', '2024-04-20T09:00Z bob'], { forum: 'Help' }),
  thread('2', 'Spring', ['2024-04-05T10:00Z cy', '2024-05-02T10:00Z cy', '2024-05-02T11:00Z ann'], { forum: 'Help' }),
  // 1 May in Paris, and still April in UTC.
  thread('3', 'May day', ['2024-04-30T22:30Z dee', '2024-05-01T00:00Z ann', '2024-05-03T10:00Z', '2024-05-04T10:00Z spam x'], { forum: 'News' }),
  thread('4', 'Buy now', ['2024-05-05T10:00Z spam x'], { deleted: true }),
];

describe('overview', () => {
  test('sets an unfinished month beside the same part of the one before, without what was deleted', async () => {
    const { csv, ask } = community({ main: FORUM });
    expect(await csv('overview 2024-05')).toEqual(['metric|value|previous', 'posts|5|2', 'topics|1|1', 'active_members|3|2', 'new_members|1|1']);
    expect((await ask('overview 2024-05')).sentence).toBe('3 members wrote 5 posts, up 150% from 2 at the same point of the period before. 1 topic was started, and 1 member posted for the first time.');
  });

  test('has nothing before all time', async () => {
    expect((await community({ main: FORUM }).csv('overview all')).slice(1)).toEqual(['posts|10|', 'topics|3|', 'active_members|4|', 'new_members|4|']);
  });

  test('an empty period still has its figures, and says where the posts are', async () => {
    const { csv, ask } = community({ main: FORUM });
    expect((await csv('overview 2024-02')).slice(1)).toEqual(['posts|0|2', 'topics|0|1', 'active_members|0|2', 'new_members|0|2']);
    expect((await ask('overview 2024-02')).followUps).toContain('overview period:all');
  });

  test('with a filter, a member is new at their first matching post, and a note says so', async () => {
    const { csv, ask } = community({ main: FORUM });
    expect(await csv('overview 2024-05 forum:news')).toContain('new_members|2|0');
    expect((await ask('overview 2024-05 forum:news')).notes.join()).toContain('first matching post');
  });

  test('calls nobody new where history is cut short, nor a topic whose start was never seen', async () => {
    const site = community({ main: [thread('0', 'Ancient', ['2024-05-06T10:00Z eve'], { opens: false }), ...FORUM.slice(1)] });
    site.collectedFrom('2024-04-02T00:00Z');
    expect((await site.csv('overview 2024-05')).slice(1)).toEqual(['posts|6|', 'topics|1|', 'active_members|4|', 'new_members||', 'first_seen_members|3|']);
    expect((await site.csv('overview all')).slice(-2)).toEqual(['new_members||', 'first_seen_members||']);
    const { sentence, notes } = await site.ask('overview 2024-05');
    expect(sentence).not.toContain('first time');
    expect(notes.join()).toContain('only partly collected, from 2 Apr 2024');
  });

  test('namesakes in two sources are two members', async () => {
    const { csv } = community({ main: FORUM, other: [thread('1', 'Hello', ['2024-05-06T10:00Z ann'])] });
    expect((await csv('overview 2024-05')).slice(3)).toEqual(['active_members|4|2', 'new_members|2|1']);
  });
});

describe('activity', () => {
  const busy = async (times, zone) => (await community({ main: [thread('1', 'T', times.map((time) => `${time} ann`))] }, { zone }).csv('activity all')).slice(1).filter((row) => !row.endsWith('|0'));

  test('has every hour of the week, from Monday', async () => {
    const rows = await community({ main: FORUM }).csv('activity 2023');
    expect([rows.length, rows[0], rows[1], rows[168]]).toEqual([169, 'weekday|hour|posts', 'Monday|0|0', 'Sunday|23|0']);
  });

  test('follows the clock through both of its changes', async () => {
    expect(await busy(['2024-03-31T00:59Z', '2024-03-31T01:00Z'], 'Europe/Paris')).toEqual(['Sunday|1|1', 'Sunday|3|1']);
    expect(await busy(['2023-10-29T00:30Z', '2023-10-29T01:30Z', '2023-10-29T23:00Z'], 'Europe/Paris')).toEqual(['Monday|0|1', 'Sunday|2|2']);
  });

  test('cuts hours in a zone that is 45 minutes off, and before 1970', async () => {
    expect(await busy(['2024-05-05T18:14Z', '2024-05-05T18:15Z'], 'Asia/Kathmandu')).toEqual(['Monday|0|1', 'Sunday|23|1']);
    const site = community({ main: [thread('1', 'T', ['2024-05-05T18:14Z ann'])] }, { zone: 'UTC' });
    site.db.run('UPDATE posts SET time = ?', Date.parse('1969-07-20T20:59Z'));
    expect(await site.csv('activity all')).toContain('Sunday|20|1');
  });

  test('names the peak', async () => {
    const { ask } = community({ main: [thread('1', 'T', ['2024-05-14T07:10Z ann', '2024-05-14T07:50Z bob', '2024-05-13T07:00Z bob'])] });
    expect((await ask('activity')).sentence).toMatch(/^The busiest hour is Tuesday 09:00–10:00 \(Europe\/Paris\), with 2 posts\. Tuesday is the busiest day, with 67% of all\./);
  });
});

describe('response-time and unanswered', () => {
  const TOPICS = [
    thread('1', 'Bumped, then answered', ['2024-03-01T10:00Z ann', '2024-03-01T10:30Z ann', '2024-03-01T12:00Z bob']),
    thread('2', 'Over the clock change', ['2024-03-30T23:00Z ann', '2024-03-31T04:00Z bob']),
    thread('3', 'Only bumped', ['2024-03-05T10:00Z bob', '2024-03-06T10:00Z bob']),
    thread('4', 'Its reply was deleted', ['2024-05-01T10:00Z cy', '2024-05-01T11:00Z spam x']),
    thread('5', 'Deleted', ['2024-05-02T10:00Z spam'], { deleted: true }),
    thread('6', 'Start never seen', ['2024-05-03T10:00Z ann'], { opens: false }),
    thread('7', 'Greeted by a bot', ['2024-05-04T10:00Z dee', '2024-05-04T10:06Z Robô']),
    thread('8', 'A bot announces', ['2024-05-05T10:00Z Robô']),
  ];

  test("gives the median wait for someone else, by the topic's start, in elapsed hours", async () => {
    const { csv, ask } = community({ main: TOPICS });
    expect(await csv('response-time all by:month')).toEqual(['period|topics|answered|median_hours', '2024-03-01|3|2|3.5', '2024-04-01|0|0|', '2024-05-01|3|1|0.1']);
    const reply = await ask('response-time all');
    expect(reply.sentence).toBe('The median wait for a first reply is 2 hours. Someone else replied to 3 of 6 new topics (50%).');
    expect(reply.notes).toContain('1 topic with no stored opening post is left out.');
    expect(reply.sections[0].rows[0]).toEqual({ label: 'Over the clock change', value: '5 hours', url: 'https://main.example/2' });
  });

  test('lists the unanswered topics, newest first', async () => {
    expect(await community({ main: TOPICS }).csv('unanswered all')).toEqual([
      'topic|author|time|url|forum',
      'A bot announces|Robô|2024-05-05T10:00:00.000Z|https://main.example/8|',
      'Its reply was deleted|cy|2024-05-01T10:00:00.000Z|https://main.example/4|',
      'Only bumped|bob|2024-03-05T10:00:00.000Z|https://main.example/3|',
    ]);
  });

  test('a limit cuts the list and not the count, and the rest is offered', async () => {
    const { sentence, sections, followUps } = await community({ main: TOPICS }).ask('unanswered all 1');
    expect(sentence).toContain('3 of 6 new topics');
    expect(sections[0].rows).toHaveLength(1);
    expect(followUps[0]).toBe('unanswered period:all limit:all');
  });

  test('an excluded member neither answers nor waits, unless asked for', async () => {
    const { csv } = community({ main: TOPICS }, { excludedUsers: ['@robo'] });
    const titles = async (line) => (await csv(line)).slice(1).map((row) => row.split('|')[0]);
    expect(await titles('unanswered 2024-05')).toEqual(['Greeted by a bot', 'Its reply was deleted']);
    expect(await titles('unanswered user:robo')).toEqual(['A bot announces']);
    expect((await csv('response-time 2024-05 by:month'))[1]).toBe('2024-05-01|2|0|');
  });

  test('a reply after the period counts, and a filter picks topics, not replies', async () => {
    expect((await community({ main: FORUM }).csv('response-time 2024-04 by:month user:cy'))[1]).toBe('2024-04-01|1|1|649');
  });

  test.each([
    ['a nameless reply to a named member', ['2024-05-01T10:00Z ann', '2024-05-01T11:00Z'], '1|1'],
    ['a nameless reply to a nameless topic', ['2024-05-01T10:00Z', '2024-05-01T11:00Z'], '0|'],
    ['an older post merged in', ['2024-05-01T10:00Z ann', '2024-04-01T10:00Z bob', '2024-05-01T13:00Z cy'], '1|3'],
    ['only an older post merged in', ['2024-05-01T10:00Z ann', '2024-04-01T10:00Z bob'], '1|0'],
  ])('%s', async (_, lines, expected) => {
    expect((await community({ main: [thread('1', 'T', lines)] }).csv('response-time 2024-05 by:month'))[1]).toBe(`2024-05-01|1|${expected}`);
  });

  test('a topic that is dated by an opening post from before the cut-off has no known wait', async () => {
    const site = community({ main: [thread('1', 'T', ['2024-05-01T10:00Z bob'], { opens: false })] });
    site.db.run('UPDATE topics SET time = ?', Date.parse('2020-01-01'));
    expect(await site.csv('response-time all')).toHaveLength(1);
  });
});

describe('retention', () => {
  test('follows each local month of newcomers, zero-filled', async () => {
    const { csv, ask } = community({ main: FORUM });
    expect(await csv('retention')).toEqual([
      'cohort|months_later|members',
      ...['0|2', '1|0', '2|0', '3|2', '4|1'].map((row) => `2024-01-01|${row}`),
      '2024-04-01|0|1',
      '2024-04-01|1|1',
      '2024-05-01|0|1',
    ]);
    const reply = await ask('retention');
    // May is not over, so April's newcomer is not yet in the rate.
    expect(reply.sentence).toBe('4 members posted for the first time. Of the 2 whose next month is over, 0 (0%) posted again the next month.');
    expect(rowsOf(reply)[1]).toBe('Apr 2024: 1 member, 1 (100%) back the next month so far');
  });

  test('a period picks whole cohorts, which are followed past its end, and earlier members are not new in it', async () => {
    expect((await community({ main: FORUM }).csv('retention 2024-04-10..2024-04-11')).slice(1)).toEqual(['2024-04-01|0|1', '2024-04-01|1|1']);
  });

  test('makes no cohort of the members that a cut history starts with', async () => {
    const site = community({ main: FORUM });
    site.collectedFrom('2024-01-01T00:00Z');
    expect((await site.csv('retention all')).slice(1)).toEqual(['2024-04-01|0|1', '2024-04-01|1|1', '2024-05-01|0|1']);
    const { sentence, notes } = await site.ask('retention all');
    expect(sentence).toMatch(/^2 members were first seen\./);
    expect(notes.join()).toContain('only partly collected');
    site.collectedFrom('2024-04-20T00:00Z');
    expect((await site.ask('retention all')).sentence).toMatch(/^Too little earlier history/);
  });
});

describe('exclude_users', () => {
  const site = () => community({ main: [thread('1', 'T', ['2024-05-14T08:00Z Bot', '2024-05-14T09:00Z Bot', '2024-05-14T10:00Z ann'])] }, { excludedUsers: ['bot'] });

  test.each(['top-users 1', 'digest', 'overview', 'topic T', 'breakdown by:author'])('%s ranks only the others', async (line) => {
    const ranked = (await site().ask(line)).sections.filter((section) => section.ranked).flatMap(({ rows }) => rows.map(({ label }) => label));
    expect(ranked).toContain('ann');
    expect(ranked).not.toContain('Bot');
  });

  test('totals keep their posts', async () => {
    const { csv } = site();
    expect((await csv('overview')).slice(1, 4)).toEqual(['posts|3|0', 'topics|1|0', 'active_members|2|0']);
    expect(await csv('breakdown by:author totals')).toEqual(['author|value', 'ann|1', '|3']);
  });

  test('asking by name shows one, and a period with nobody else says why it is empty', async () => {
    expect(await site().csv('top-users user:bot')).toEqual(['user|posts', 'Bot|2']);
    for (const line of ['top-users', 'breakdown by:author']) expect((await site().ask(`${line} where:author=bot`)).sentence).toContain('exclude_users');
  });
});

describe.each(['en', 'fr', 'pt'])('in %s', (language) => {
  const LINES = ['overview', 'activity', 'response-time', 'unanswered', 'retention', 'user ann', 'topic may', 'changes', 'export'];

  test('every report has a chart with alt text, a CSV file and follow-ups that run', async () => {
    const { ask } = community({ main: [...FORUM, thread('5', '</text> Alone & ignored', ['2024-05-10T10:00Z eve'])] }, { language });
    for (const line of LINES) {
      const { files, followUps, ...words } = await ask(line, { tablesOnly: false });
      expect([line, isPng(files[0].data), files[0].alt.length > 30, files[1].type, followUps.length > 0]).toEqual([line, true, true, 'text/csv', true]);
      expect(JSON.stringify([words, files[0].alt])).not.toMatch(/undefined|NaN|Infinity|null/);
      for (const next of followUps) expect([next, (await ask(next)).outcome]).toEqual([next, 'ok']);
    }
  });

  test('an empty warehouse is told of, not failed on', async () => {
    const { ask } = community({}, { language });
    const { sentence } = await ask('top-users');
    for (const line of LINES) expect([line, (await ask(line)).sentence]).toEqual([line, sentence]);
  });
});
