import { describe, expect, test, vi } from 'vitest';
import { writeState } from '../../src/warehouse/analysis-state.ts';
import { withEvents } from '../support/events.js';
import { isPng } from '../support/helpers.js';
import { seeded } from '../support/seeded.js';

const MOTION = {
  aliases: { User: 'author', Model: 'forum', Device: 'topic', Creation_Time: 'time' },
  events: [
    { author: 'a', forum: 'nexus', topic: 'd1', gt: 'sit', x: 1 },
    { author: 'a', forum: 'nexus', topic: 'd1', gt: 'sit', x: 2 },
    { author: 'b', forum: 'nexus', topic: 'd2', gt: 'sit', x: 3 },
    { author: 'b', forum: 'gear', topic: 'd1', gt: 'sit', x: 10 },
    { author: 'b', forum: 'gear', topic: 'd1', gt: 'walk', x: -4 },
    { author: 'c', forum: 'gear', topic: 'd1', gt: null, x: null },
    { author: 'c', forum: 'gear', topic: 'd1', gt: 'walk', x: 99, deleted: true },
  ],
};
const HEART = [{ User: 'b', bpm: 60 }, { User: 'b', bpm: 80 }, { User: 'z', bpm: 200 }, { User: 'a', bpm: 100 }];

test('counts each group, most first, and leaves a missing value empty', async () => {
  const { csv, ask } = withEvents({ motion: MOTION });
  expect(await csv('breakdown by:gt')).toEqual(['gt|value', 'sit|4', 'walk|1', '|1']);
  expect((await ask('breakdown gt')).sentence).toBe('“sit” leads with 4 posts (67% of all). 6 posts are in 3 groups.');
});

test('subtotals average the posts and not the groups, and tell a missing value from "all"', async () => {
  expect(await withEvents({ motion: MOTION }).csv('breakdown by:gt,Model measure:avg(x) totals:true')).toEqual([
    'gt|Model|value', 'sit|gear|10', 'sit|nexus|2', 'walk|gear|-4', '(none)|gear|', 'sit||4', 'walk||-4', '(none)||', '|gear|3', '|nexus|2', '||2.4',
  ]);
});

test('several measures have a column each, at full precision', async () => {
  const { csv } = withEvents({ a: [{ x: 1, text: 'one  two\nthree' }, { x: 0, text: 'l’été !' }, { x: 0 }] });
  expect(await csv('breakdown measure:avg(x),MAX(x),count,words,avg(words)')).toEqual(['avg(x)|MAX(x)|count|words|avg(words)', '0.3333333333333333|1|3|5|2.5']);
});

test('numbers in text and booleans are measured, long integers exactly, and other text is passed over', async () => {
  const { csv, ask } = withEvents({ a: [{ n: '9007199254740993', bot: true, v: '2.5', w: 'x' }, { n: '9007199254740995', bot: false, v: '3 kg' }, { n: 1, bot: false, v: 0.5 }, { bot: false, v: [7] }] });
  expect((await csv('breakdown measure:max(n),sum(n),avg(bot),avg(v)'))[1]).toBe('9007199254740995|18014398509481989|0.25|1.5');
  expect(await csv('breakdown bot')).toEqual(['bot|value', 'false|3', 'true|1']);
  expect((await ask('breakdown measure:avg(w)')).sentence).toBe('No post gives a number for avg(w).');
});

test('a number and the text that spells it are one group, and numbers sort as numbers', async () => {
  expect(await withEvents({ a: [{ n: 10 }, { n: 9 }, { n: -1 }, { n: 2 }, { n: '2' }] }).csv('breakdown n')).toEqual(['n|value', '2|2', '-1|1', '9|1', '10|1']);
});

test('one title in two forums is two topics, but one value of the key that is mapped to it', async () => {
  const { csv, ask } = withEvents({ motion: MOTION });
  expect(await csv('breakdown by:topic')).toEqual(['topic|value', 'd1|3', 'd1|2', 'd2|1']);
  expect((await ask('breakdown by:topic')).sections[0].rows.map(({ label }) => label)).toEqual(['d1 (gear)', 'd1 (nexus)', 'd2']);
  expect(await csv('breakdown by:Device')).toEqual(['Device|value', 'd1|5', 'd2|1']);
});

test('a post is in the group of each of its tags and its topic’s, and once in a subtotal', async () => {
  const { csv, ask } = withEvents({ a: [{ tags: ['Art', 'art', 'cats'], x: 1 }, { forum: 'f', topic: 't', topicTags: ['cats'], tags: ['cats'], x: 4 }, { x: 100 }] });
  expect(await csv('breakdown by:tag measure:count,sum(x) totals')).toEqual(['tag|count|sum(x)', 'cats|2|5', 'art|1|1', '|2|5']);
  expect((await ask('breakdown by:tag')).notes).toEqual(['1 post with no tag is left out.']);
});

test('a post with no author is in no row by author, but in any other', async () => {
  const { csv } = withEvents({ a: [{ author: 'ann', lang: 'FR' }, { lang: 'fr' }] });
  expect(await csv('breakdown by:user,lang')).toEqual(['user|lang|value', 'ann|fr|1']);
  expect(await csv('breakdown by:lang')).toEqual(['lang|value', 'fr|2']);
});

test('documents with no date count unless a period is typed', async () => {
  const { csv } = withEvents({ a: [{ time: null, k: 'p' }, { k: 'p' }] });
  expect([await csv('breakdown k'), await csv('breakdown k 7d')]).toEqual([['k|value', 'p|2'], ['k|value', 'p|1']]);
});

test('min and limit keep groups, and a cube is whole unless a limit is typed', async () => {
  const { csv, ask } = withEvents({ a: Array.from({ length: 14 }, (_, index) => ({ author: `u${index % 12}`, n: index % 12 })) });
  expect(await csv('breakdown n min:2')).toEqual(['n|value', '0|2', '1|2']);
  expect(await csv('top-users min:2')).toEqual(['user|posts', 'u0|2', 'u1|2']);
  for (const name of ['breakdown n', 'top-users']) expect((await ask(`${name} min:3`)).sentence).toContain('None has 3 posts or more: the most is 2.');
  expect(await Promise.all(['', 'limit:all', 'totals'].map(async (more) => (await csv(`breakdown n ${more}`)).length - 1))).toEqual([10, 12, 13]);
  expect(await csv('breakdown n totals limit:1')).toEqual(['n|value', '0|2', '|14']);
  expect(await ask('breakdown n')).toMatchObject({ notes: [expect.stringContaining('10 of 12 rows')], followUps: ['breakdown by:n limit:all'] });
});

describe('names of fields', () => {
  const ODD = { 'a.b': 'flat', a: { b: 'nested', c: { d: 1 } }, 'say "hi"': 'q', "it's\\": 'b', 'p,q>': 'c', Größe: 'g', GT: 'upper', gt: 'lower', url: 'field', $: 'd' };
  test.each([
    ['a.b', 'flat'], ['a.c.d', '1'], ['a.c', '{"d":1}'], [`'say "hi"'`, 'q'], ["it's\\", 'b'], ['`p,q>`', 'c'], ['größe', 'g'], ['GT', 'upper'], ['gt', 'lower'], ['url', 'field'], ['$', 'd'], ['Author', 'ann'],
  ])('by:%s reads %s', async (name, value) => {
    expect((await withEvents({ a: [{ author: 'ann', ...ODD }] }).rows(`breakdown by:${name}`))[1]).toEqual([value, '1']);
  });

  test('a field with a reserved name is reached through "fields."', async () => {
    expect(await withEvents({ a: [{ tag: 'field', tags: ['real'] }] }).csv('breakdown by:tag,fields.tag')).toEqual(['tag|fields.tag|value', 'real|field|1']);
  });

  test('a field that one post in a thousand has is found', async () => {
    const events = Array.from({ length: 1000 }, (_, index) => (index === 500 ? { deep: { Rare: 7 } } : { x: 1 }));
    expect(await withEvents({ a: events }).csv('breakdown measure:sum(deep.rare)')).toEqual(['value', '7']);
  });

  test.each([
    ['by:Modle', 'Unknown field "Modle" in motion. Did you mean "Model"?'],
    ['by:qqqq', 'Known: author, forum, topic, lang, tag, User, Model, Device, Creation_Time, gt, x.'],
    ['measure:mean(x)', 'Did you mean "avg(x)"?'],
    ['measure:avg(gtt)', 'Did you mean "gt"?'],
    ['measure:x', '"x" is not a measure'],
    ['by:a,b,c,d,e,f,g', 'at most 6'],
    ['min:0', 'whole number from 1'],
    ['join_measure:count', 'needs "join:"'],
    ['join:motion', 'needs two sources'],
  ])('%s is refused', async (options, why) => {
    expect(await withEvents({ motion: MOTION }).refusal(`breakdown ${options}`)).toContain(why);
  });
});

describe('several sources', () => {
  test('each has its own rows, and reads a name in its own way', async () => {
    expect(await withEvents({ motion: MOTION, heart: HEART }).csv('breakdown by:User min:2')).toEqual(['User|value|source', 'b|3|motion', 'a|2|motion', 'b|2|heart']);
  });

  test('subtotals add up languages over sources, but not authors', async () => {
    const { csv } = withEvents({ one: [{ author: 'ann', lang: 'fr' }], two: [{ author: 'ann', lang: 'fr' }] });
    expect((await csv('breakdown by:author,lang totals')).filter((row) => row.endsWith('|'))).toEqual(['|fr|2|', '||2|']);
    expect(await csv('breakdown by:source')).toEqual(['source|value', 'one|1', 'two|1']);
  });

  test('join matches groups by value, and keeps those of the first source', async () => {
    const { csv } = withEvents({ heart: HEART, motion: MOTION });
    expect(await csv('breakdown by:User join:heart join_measure:avg(bpm) totals')).toEqual(['User|value|heart', 'b|3|70', 'a|2|100', 'c|1|', '|6|110']);
    expect(await csv('breakdown by:User join:heart join_measure:count,max(bpm) where:gt=')).toEqual(['User|value|heart.count|heart.max(bpm)', 'c|1|0|']);
  });

  test('a condition on people narrows the joined source too, and one on a field does not', async () => {
    const { csv } = withEvents({ motion: MOTION, heart: HEART });
    expect(await csv('breakdown join:heart join_measure:avg(bpm) where:User=b,gt=sit')).toEqual(['value|heart', '2|70']);
  });

  test('join says what it lacks', async () => {
    const { refusal } = withEvents({ motion: MOTION, heart: HEART, third: [{}] });
    expect(await refusal('breakdown join:heart')).toContain('It can be motion, third.');
    expect(await refusal('breakdown source:motion by:gt join:heart')).toContain('Unknown field "gt" in heart.');
  });
});

test('a grouping by language waits for analysis once, and tells of what is left', async () => {
  const { ask, db, jobs } = withEvents({ a: [{ text: 'Bonjour', x: 1 }] });
  writeState(db, 'sentiment', { upTo: 0 });
  const waited = vi.spyOn(jobs, 'analysed');
  expect((await ask('breakdown by:x')).notes).toEqual([]);
  expect(waited).not.toHaveBeenCalled();
  expect((await ask('breakdown by:lang where:lang!=en')).notes).toEqual([expect.stringContaining('The language of 1 post is not known yet')]);
  expect(waited).toHaveBeenCalledTimes(1);
});

test('words come with a note where text has expired', async () => {
  const { ask, warehouse } = withEvents({ a: [{ text: 'Hello' }] });
  const [source] = await warehouse.sources();
  vi.spyOn(warehouse, 'sources').mockResolvedValue([{ ...source, expiredBefore: Date.parse('2024-05-10') }]);
  expect([(await ask('breakdown measure:words')).notes, (await ask('breakdown')).notes]).toEqual([[expect.stringContaining('has expired')], []]);
});

test('an empty period gives a header, and the same question for a period with posts', async () => {
  const { csv, ask } = withEvents({ motion: MOTION });
  expect(await csv('breakdown gt 2020')).toEqual(['gt|value']);
  expect((await ask('breakdown gt 2020 measure:avg(x)')).followUps).toContain('breakdown measure:"avg(x)" by:gt period:all');
});

test('each measure has a chart, with its values in the alt text', async () => {
  const { files } = await withEvents({ motion: MOTION }).ask('breakdown gt measure:avg(x),count', { tablesOnly: false });
  expect(files.filter(({ data }) => isPng(data)).map(({ alt }) => alt.split('. ')[1])).toEqual(['sit, 4; walk, -4.', 'sit, 4; walk, 1; no gt, 1.']);
});

test('too many rows are refused with a limit that works', async () => {
  const { refusal, rows } = withEvents({ a: Array.from({ length: 1600 }, (_, n) => ({ a: n, b: n, c: n, d: n, e: n, f: n })) });
  const [works] = /limit:\d+/.exec(await refusal('breakdown by:a,b,c,d,e,f totals'));
  expect((await rows(`breakdown by:a,b,c,d,e,f totals ${works}`)).length).toBeGreaterThan(90_000);
});

test.each([1, 2, 3, 4, 5])('a cube equals a filter of the events for each of its cells (seed %i)', async (seed) => {
  const random = seeded(seed);
  const pick = (...values) => values[Math.floor(random() * values.length)];
  const events = Array.from({ length: 150 }, () => ({ forum: pick('f', 'g', undefined), k: pick('p', 'q', null), tags: pick(['t'], ['u'], ['t', 'u']), x: pick(undefined, Math.floor(random() * 64) / 4 - 8) }));
  const expected = [];
  for (const forum of ['f', 'g', '(none)', '']) {
    for (const k of ['p', 'q', '(none)', '']) {
      for (const tag of ['t', 'u', '']) {
        const within = events.filter((event) => [event.forum ?? '(none)', ''].includes(forum) && [event.k ?? '(none)', ''].includes(k) && [...event.tags, ''].includes(tag));
        const xs = within.flatMap(({ x }) => x ?? []);
        if (within.length) expected.push([forum, k, tag, within.length, ...(xs.length ? [xs.reduce((a, b) => a + b) / xs.length, Math.min(...xs)] : ['', ''])].join('|'));
      }
    }
  }
  expect((await withEvents({ a: events }).csv('breakdown by:forum,k,tag measure:count,avg(x),min(x) totals')).slice(1).sort()).toEqual(expected.sort());
});

test("a field's values are all labelled alike, and a member's name stands alone", async () => {
  const { ask } = withEvents({ a: [{ author: '1984', x: 1, y: '1', z: 'sit' }, { author: 'ann', x: '2', y: 'n/a', z: 'walk' }] });
  const labels = async (by) => (await ask(`breakdown by:${by}`)).sections[0].rows.map(({ label }) => label);
  expect(await Promise.all(['x', 'y', 'z', 'author'].map(labels))).toEqual([['x 1', 'x 2'], ['y 1', 'y n/a'], ['sit', 'walk'], ['1984', 'ann']]);
});
