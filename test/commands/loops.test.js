import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { discordCommands } from '../../src/chat/discord/registration.ts';
import { createSay } from '../../src/i18n/index.ts';
import { analysed, topic } from '../support/analysed.js';
import { isPng } from '../support/helpers.js';

const HEADER = 'loop|topics|posts|authors|first_seen|last_seen|median_days_between|loop_id';
const TOPICS = [
  topic('s0', 'is my starter dead??', '2023-01-10T10:00Z', 'old', { loop: 1 }),
  topic('s1', 'Is my starter dead?', '2024-05-01T10:00Z', 'ann', { loop: 1, replies: 2, forum: 'Help', tags: ['Levain'] }),
  topic('s2', '[HELP] starter dead', '2024-05-03T10:00Z', 'bob', { loop: 1, forum: 'Help' }),
  topic('s3', 'Is my starter dead?', '2024-05-08T10:00Z', 'ann', { loop: 1, replies: 1, forum: 'Help' }),
  topic('s4', 'My starter is dead', '2024-05-14T10:00Z', 'cy', { loop: 1, forum: 'Café', deleted: true }),
  // One day in UTC, and two in Paris.
  topic('d1', 'Do I need a Dutch oven?', '2024-05-05T10:00Z', 'ann', { loop: 2 }),
  topic('d2', 'Dutch oven needed?', '2024-05-05T16:00Z', 'ann', { loop: 2 }),
  topic('d3', 'Need a Dutch oven', '2024-05-05T22:00Z', 'ann', { loop: 2 }),
  // Two days in UTC, and one in Paris.
  ...['2024-05-13T22:30Z', '2024-05-14T08:00Z', '2024-05-14T09:00Z'].map((at, index) => topic(`b${index}`, 'Flour is sold out', at, 'dee', { loop: 3 })),
  topic('p1', 'Error: all 2022 logins fail, why?', '2022-03-01T10:00Z', 'eve', { loop: 4 }),
  topic('p2', 'Error: all 2022 logins fail, why?', '2024-05-14T11:00Z', 'eve', { loop: 4 }),
  topic('a1', 'Rye crackers with caraway', '2024-05-09T10:00Z', 'bob'),
];
const forum = (config) => analysed({ main: TOPICS }, config);

describe('loops', () => {
  test('ranks those with three topics over two local days', async () => {
    // The gaps are 2, 5 and 6 days, and twice 6 hours.
    expect(await forum().csv('loops')).toEqual([HEADER, 'Is my starter dead?|4|7|3|2024-05-01|2024-05-14|5|1', 'Do I need a Dutch oven?|3|3|1|2024-05-05|2024-05-06|0.3|2']);
  });

  test('gives the share of new topics that repeat any other, and links the latest that is still up', async () => {
    const { sentence, sections, followUps } = await forum().ask('loops');
    expect(sentence).toContain('92% of new topics are loops: 11 of 12');
    expect(sections[0].rows[0]).toEqual({ label: 'Is my starter dead?', value: '4 topics by 3 members, typically 5 days apart, last on 14 May 2024', url: 'https://main.example/s3' });
    expect(followUps).toEqual(['loop Is my starter dead', 'subjects']);
  });

  test.each([
    ['loops forum:help', ['Is my starter dead?|3|6|2|2024-05-01|2024-05-08|3.5|1']],
    ['loops user:ann', ['Do I need a Dutch oven?|3|3|1|2024-05-05|2024-05-06|0.3|2']],
    ['loops user:replier0', []],
    ['loops tag:levain', []],
    ['loops all 1 lang:en', ['Is my starter dead?|5|8|4|2023-01-10|2024-05-14|5.5|1']],
  ])('%s counts the topics that were started there', async (line, rows) => {
    expect((await forum().csv(line)).slice(1)).toEqual(rows);
  });

  test('dates a topic by its first stored post, even a deleted one, and leaves out one with no post', async () => {
    const { csv } = analysed({
      main: [
        { id: '1', title: 'Again', loop: 1, named: 'The old one', opens: false, posts: [{ at: '2024-05-04T10:00Z', by: 'late' }, { at: '2024-05-02T10:00Z', by: 'ann' }] },
        { id: '2', title: 'Again', loop: 1, opens: false, deleted: true, posts: [{ at: '2024-05-03T10:00Z', by: 'ann', deleted: true }] },
        topic('3', 'Again', '2024-05-06T10:00Z', 'bob', { loop: 1 }),
        { id: '4', title: 'Again', loop: 1 },
      ],
    });
    expect((await csv('loops all')).slice(1)).toEqual(['The old one|3|3|2|2024-05-02|2024-05-06|2|1']);
    expect((await csv('loop the old one')).map((row) => row.split('|')[2])).toEqual(['time', '', '2024-05-02T10:00:00.000Z', '2024-05-03T10:00:00.000Z', '2024-05-06T10:00:00.000Z']);
  });

  test('offers the shortest longer period that has some', async () => {
    const reply = await forum().ask('loops', { at: Date.parse('2024-09-01T10:00Z') });
    expect(reply.sentence).toBe('No topic was started in 3 Aug – 1 Sept 2024. In 1 Oct 2023 – 30 Sept 2024, 2 loops have three topics or more.');
    expect(reply.followUps).toEqual(['loops period:12mo', 'loops period:all']);
    expect((await forum().ask('loops yesterday')).sentence).toContain('No loop has three topics over two or more days. 100% of new topics are loops: 5 of 5');
  });

  test('keeps sources apart', async () => {
    const rows = await analysed({ main: TOPICS, other: TOPICS }).csv('loops limit:2');
    expect(rows.map((row) => row.split('|').slice(-2).join())).toEqual(['loop_id,source', '1,main', '1000001,other']);
  });

  test('says when topics wait to be grouped', async () => {
    const { db, ask } = forum();
    db.run("UPDATE topics SET title = 'Renamed' WHERE key = 's0'");
    db.run("INSERT INTO topics (source_id, key, title) VALUES (1, 'new', 'New')");
    expect((await ask('loops')).notes).toEqual(['2 topics are still waiting to be grouped, so loops and subjects may be incomplete.']);
    expect((await ask('sentiment')).notes).toEqual([]);
  });

  test('puts nothing but words of a title into a follow-up', async () => {
    const title = '[HELP] $(reboot); `ls` source:x <!channel> C++ 1.5';
    const { followUps } = await analysed({ main: [1, 2, 3].map((day) => topic(`${day}`, title, `2024-05-0${day}T10:00Z`, 'ann', { loop: 1 })) }).ask('loops');
    expect(followUps[0]).toBe('loop reboot ls source x channel C++ 1.5');
  });
});

describe('loop', () => {
  test.each([
    ['loop is my STARTER dead', 'Yes, 5 times: “Is my starter dead?”, first on 10 Jan 2023 and last on 14 May 2024.'],
    ['loop period:2024-05 is my starter dead', 'Yes, 4 times: “Is my starter dead?”, first on 1 May 2024 and last on 14 May 2024. Over all time, it has 5 topics.'],
    ['loop is my starter dead period:2021', 'Not in 1 Jan – 31 Dec 2021, but “Is my starter dead?” has 5 topics at other times.'],
    ['loop is my starter dead user:bob', 'Yes, once: “Is my starter dead?”, on 3 May 2024.'],
    ['loop Error: all 2022 logins fail, why?', 'Yes, twice: “Error: all 2022 logins fail, why?”, first on 1 Mar 2022 and last on 14 May 2024.'],
    ['loop rye crackers with caraway', 'Yes, once: “Rye crackers with caraway”, on 9 May 2024.'],
    ['loop logins', 'The closest loop is “Error: all 2022 logins fail, why?”. It came up twice, first on 1 Mar 2022 and last on 14 May 2024.'],
    ['loop caraway rye soup with smoked trout', 'No: nothing says the same among 14 topics, but these are related.'],
    ['loop Question', 'That says too little to be compared. Add what it is about.'],
    ['loop quantum bicycles', 'No: nothing says the same among 14 topics.'],
    ['loop 100%_\\ \' OR 1=1 --', 'No: nothing says the same among 14 topics.'],
  ])('%s', async (line, sentence) => {
    expect((await forum().ask(line)).sentence).toBe(sentence);
  });

  test('links the newest occurrences, and has them all in the CSV', async () => {
    const { ask, csv } = forum();
    expect((await ask('loop is my starter dead limit:2')).sections[0]).toEqual({
      sentence: 'The newest 2 of 5. The CSV has them all.',
      rows: [
        { label: 'My starter is dead, by cy', value: '14 May 2024, 1 post, deleted', url: 'https://main.example/s4' },
        { label: 'Is my starter dead?, by ann', value: '8 May 2024, 2 posts', url: 'https://main.example/s3' },
      ],
    });
    expect(await csv('loop is my starter dead limit:2')).toHaveLength(6);
    expect(await csv('loop Rye crackers with caraway')).toEqual(['topic|author|time|posts|url|forum|deleted_at|loop_id', 'Rye crackers with caraway|bob|2024-05-09T10:00:00.000Z|1|https://main.example/a1|||']);
  });

  test('prefers a loop that keeps coming back with all of the words to one topic in other words, but not to the very title', async () => {
    const failures = [1, 2, 3].map((day) => topic(`${day}`, 'Failed to build the engine for Android', `2024-05-0${day}T10:00Z`, 'ann', { loop: 1 }));
    const { ask } = analysed({ main: [...failures, topic('x', 'Best way to use the Android build', '2024-05-04T10:00Z', 'bob')] });
    const { sentence, sections } = await ask('loop how do I build for Android?');
    expect([sentence, sections[1].rows[0].label]).toEqual([expect.stringMatching(/^The closest loop is “Failed to build.* 3 times/), 'Best way to use the Android build']);
    expect((await ask('loop best way to use the android build')).sentence).toMatch(/^Yes, once/);
  });

  test('counts every source that has it', async () => {
    expect((await analysed({ main: TOPICS, other: TOPICS }).ask('loop is my starter dead')).sentence).toMatch(/^Yes, 10 times/);
  });

  test('finds a title that has no telling word', async () => {
    expect((await analysed({ main: [topic('1', '😭😭', '2024-05-01T10:00Z', 'ann')] }).ask('loop 😭😭')).sentence).toMatch(/^Yes, once/);
  });

  test.each([
    ["/boucle loop l'été: all 2022 10 yesterday ?", "l'été: all 2022 10 yesterday ?"],
    ['loop user: cannot log in at https://example.org/a', 'user: cannot log in at https://example.org/a'],
    ['loop note: source:main std::vector', 'note: std::vector'],
    ['loop "what is lang:fr" forum:"Help"', 'what is lang:fr'],
    ['loop text:two words', 'two words'],
  ])('%s keeps its text', async (line, text) => {
    expect((await forum().ask(line)).title).toContain(`“${text}”`);
  });

  test('needs a text, which Discord asks for and passes whole', async () => {
    const { ask } = forum();
    expect(await ask('loop period:7d')).toMatchObject({ outcome: 'usage', sentence: expect.stringContaining('needs some words') });
    expect((await ask('loop', { options: { text: 'limit:x "y' } })).title).toContain('“limit:x "y”');
    const { options } = discordCommands(COMMANDS, true, createSay('UTC'))[0].options.find(({ name }) => name === 'loop');
    expect(options.filter(({ required }) => required)).toEqual([options[0]]);
  });
});

test('sources that are not grouped count in no share', async () => {
  const { db, ask } = analysed({ main: TOPICS, feed: [topic('t', 'A thread', '2024-05-10T10:00Z', 'ann')] });
  db.run("UPDATE sources SET type = 'mastodon' WHERE name = 'feed'");
  for (const name of ['loops', 'subjects']) expect((await ask(`${name} source:feed`)).sentence).toBe('There are no loops or subjects to report here.');
  expect((await ask('loops')).sentence.replace(' (main)', '')).toBe((await ask('loops source:main')).sentence);
});

test('the digest names the loops that are back from an earlier day, and only then', async () => {
  const backAgain = async (line) => (await forum().ask(line)).sections.find(({ title }) => title === 'Back again')?.rows;
  expect(await backAgain('digest')).toEqual([
    { label: 'Error: all 2022 logins fail, why?', value: '1 new topic, first seen on 1 Mar 2022', url: 'https://main.example/p2' },
    { label: 'Is my starter dead?', value: '1 new topic, first seen on 10 Jan 2023', url: 'https://main.example/s4' },
  ]);
  expect(await backAgain('digest 2024-05-05')).toBeUndefined();
});

test('exports give a loop only to topics that share one, and a subject to all', () => {
  const topics = forum().topics();
  expect(topics.filter(({ loop_id }) => loop_id === null).map(({ topic_id }) => topic_id)).toEqual(['a1']);
  expect(topics.filter(({ loop_id }) => loop_id === '4').map(({ topic_id }) => topic_id)).toEqual(['p1', 'p2']);
  expect(topics.filter(({ subject_id }) => subject_id === null)).toEqual([]);
});

test.each(['loops', 'loop Rye crackers with caraway'])('%s has a chart with alt text', async (line) => {
  const [chart] = (await forum().ask(line, { tablesOnly: false })).files;
  expect([isPng(chart.data), chart.alt]).toEqual([true, expect.stringMatching(/^Timeline: .* topics?, .*May 2024\.$/)]);
});

test.each(['loops', 'loop anything', 'subjects', 'trending', 'sentiment'])('%s says when nothing is collected', async (line) => {
  expect(await analysed({}).ask(line)).toMatchObject({ outcome: 'ok', sentence: 'Nothing has been collected yet.' });
});
