import { expect, test } from 'vitest';
import { analysed, topic } from '../support/analysed.js';

const TOPICS = [
  topic('o1', 'My grandmother and her oven', '2024-05-01T10:00Z', 'ann', { subject: 'oven, steam', replies: 4 }),
  topic('o2', 'Steam in an oven', '2024-05-12T21:30Z', 'bob', { subject: 'oven, steam' }),
  // Monday in Paris.
  topic('o3', 'Steam from lava rocks', '2024-05-12T22:30Z', 'ann', { subject: 'oven, steam' }),
  topic('r1', 'Rye flour', '2023-02-01T10:00Z', 'cy', { subject: 'rye' }),
  topic('r2', 'Rye bread', '2024-05-02T10:00Z', 'cy', { subject: 'rye' }),
  topic('x', 'A lone topic', '2024-05-10T10:00Z', 'dee'),
];
const forum = () => analysed({ main: TOPICS });

test("ranks subjects by the period's new topics, and links a typical one rather than the busiest", async () => {
  expect(await forum().csv('subjects')).toEqual([
    'subject|topics|posts|authors|first_seen|last_seen|url|subject_id',
    'oven, steam|3|7|2|2024-05-01|2024-05-13|https://main.example/o2|1',
    'rye|1|1|1|2024-05-02|2024-05-02|https://main.example/r2|4',
  ]);
  expect((await forum().ask('subjects 1')).sentence).toBe('“oven, steam” is the largest of 2 subjects, with 3 of 5 new topics (60%).');
});

test("a second file has the chart's numbers, cut in the zone and zero-filled", async () => {
  expect(await forum().csv('subjects 2024-04-22..2024-05-31 week', 1)).toEqual(['period|oven, steam|rye', '2024-04-22|0|0', '2024-04-29|1|1', '2024-05-06|1|0', '2024-05-13|1|0']);
  expect((await forum().ask('subjects', { tablesOnly: false })).files.map(({ name }) => name)).toEqual(['subjects.png', 'subjects.csv', 'subjects-over-time.csv']);
});

test('a single day is drawn as bars', async () => {
  const alt = async (line) => (await forum().ask(line, { tablesOnly: false })).files[0].alt;
  expect([await alt('subjects 2024-05-01'), await alt('subjects')]).toEqual([expect.stringMatching(/^Bar chart/), expect.stringMatching(/^Line chart/)]);
});

test('a topic that stands alone is no subject', async () => {
  expect(await forum().ask('subjects 2024-05-10')).toMatchObject({
    sentence: '1 topic was started, and none shares its subject with another topic. In 16 Feb – 15 May 2024, there are 2 subjects.',
    followUps: ['subjects period:90d', 'subjects period:all'],
  });
});

test('with several sources, rows and series name theirs', async () => {
  const { csv } = analysed({ main: TOPICS, other: TOPICS });
  expect((await csv('subjects 2')).map((row) => row.split('|').at(-1))).toEqual(['source', 'main', 'other']);
  expect((await csv('subjects 2', 1))[0]).toBe('period|oven, steam (main)|oven, steam (other)');
});

test('few topics are charted by week or month, and many by day', async () => {
  const firstPeriods = async (topics, line) => (await analysed({ main: topics }).csv(line, 1)).slice(1, 3).map((row) => row.slice(0, 10));
  const busy = Array.from({ length: 70 }, (_, at) => topic(`b${at}`, 'Rye', `2024-05-1${at % 4}T10:00Z`, 'ann', { subject: 'rye' }));
  expect(await firstPeriods(TOPICS, 'subjects 30d')).toEqual(['2024-04-15', '2024-04-22']);
  expect(await firstPeriods(TOPICS, 'subjects 2023')).toEqual(['2023-01-01', '2023-02-01']);
  expect(await firstPeriods(busy, 'subjects 30d')).toEqual(['2024-04-16', '2024-04-17']);
});

test('a period of many years is cut by year', async () => {
  expect((await forum().csv('subjects 2019..2024', 1)).slice(-3)).toEqual(['2022-01-01|0|0', '2023-01-01|0|1', '2024-01-01|3|1']);
});
