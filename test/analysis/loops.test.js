import { describe, expect, test } from 'vitest';
import { grouping, shape } from '../support/grouped.js';
import { APART, SAME } from './loop-cases.js';

describe.each([
  ['at once', (titles) => grouping().loops(titles)],
  ['one at a time, each after a restart', (titles, forum = grouping()) => titles.map((title) => (forum.restart(), forum.loops([title]))).at(-1)],
])('titles that are stored %s', (how, loopsOf) => {
  test.each(Object.entries(SAME))('are one loop in spite of %s', (_, titles) => {
    expect(shape(loopsOf(titles))).toBe('a'.repeat(titles.length));
  });

  // It takes several titles to show that so many shared words are a template, and the first two have met by then.
  test.each(Object.entries(APART).filter(([name]) => how === 'at once' || name !== 'a long template'))('are no loop for sharing %s', (_, titles) => {
    expect(shape(loopsOf(titles))).toBe('-'.repeat(titles.length));
  });
});

test('a title that changes a word at a time does not drag its loop along', () => {
  const words = 'granite harbour violin lantern pepper saddle comet walnut glacier trumpet meadow anchor biscuit falcon ribbon tunnel'.split(' ');
  const ids = grouping().loops(words.slice(0, -7).map((_, at) => words.slice(at, at + 8).join(' ')));
  expect(ids[1]).toBe(ids[0]);
  expect(ids[0]).not.toBeNull();
  expect(ids.at(-1)).not.toBe(ids[0]);
});

test('two sources never share a loop', () => {
  const topics = ['one', 'two', 'one', 'two'].map((source) => ({ source, title: 'Les pigeons sont des drones' }));
  expect(shape(grouping().loops(topics))).toBe('abab');
});

describe('a title that says little', () => {
  const oven = 'My gas oven burns the bottom of every loaf before the crust has browned';

  test('goes by its first post', () => {
    const topics = [
      { title: 'Help!', text: oven },
      { title: 'Help!', text: 'Where can I buy rye flour in Lisbon at a fair price?' },
      { title: 'A question', text: `Hello all. ${oven}. Thanks` },
    ];
    expect(shape(grouping().loops(topics))).toBe('a-a');
  });

  test('is grouped again when that post is edited', () => {
    const forum = grouping();
    expect(shape(forum.loops([{ title: 'Help', text: oven }, { title: 'Help', text: 'Rye flour is sold out in Lisbon' }]))).toBe('--');
    expect(shape(forum.loops([{ id: '2', title: 'Help', text: oven }]))).toBe('aa');
  });

  test('is not joined by a log that both first posts paste', () => {
    const log = '```\nfatal error: linker command failed with exit code 1 while building target main\n```';
    expect(shape(grouping().loops([{ title: 'Help', text: `${log}\nShadows flicker on my terrain` }, { title: 'Help', text: `${log}\nGamepad buttons are swapped` }]))).toBe('--');
  });
});

test('ids stay as topics arrive, across restarts', () => {
  const forum = grouping();
  const lists = Object.values(SAME);
  let before = [];
  for (let turn = 0; turn < 5; turn++) {
    if (turn % 2) forum.restart();
    const now = forum.loops(lists.flatMap((titles) => titles[turn] ?? []));
    expect(before.map((id, at) => id && now[at])).toEqual(before);
    before = now;
  }
  expect(new Set(before).size).toBeGreaterThan(15);
});

test('a renamed topic leaves its loop for that of its new title, and the others keep their ids', () => {
  const forum = grouping();
  const [snow, pigeons] = ['La neige arrive demain', 'Les pigeons sont des drones'];
  const before = forum.loops([snow, snow, snow, pigeons, pigeons]);
  expect(forum.loops([{ id: '1', title: pigeons }])).toEqual([before[3], ...before.slice(1)]);
  expect(shape(before)).toBe('aaabb');
});

describe('known loops', () => {
  const titles = ['2 ans de piano, voici le RÉSULTAT', 'Mon cousin plombier fête ses ans de piano sans résultat visible', 'Résultat du concours de pétanque : vingt ans de piano gâchés', 'La neige arrive demain', 'La neige arrive demain !'];
  const known = [{ name: 'Piano', patterns: ['ans de piano*resultat'] }];

  test('join the titles that hold a pattern, with its pieces in order', () => {
    const forum = grouping();
    forum.restart(known);
    expect(shape(forum.loops(titles))).toBe('aa-bb');
  });

  test('apply to what is stored, and taking them away brings the old ids back', () => {
    const forum = grouping();
    const before = forum.loops(titles);
    expect(before[1]).toBeNull();
    forum.restart(known);
    const named = forum.loops();
    expect(named[1]).toBe(named[0]);
    expect(named[1]).not.toBeNull();
    expect(named.slice(3)).toEqual(before.slice(3));
    forum.restart();
    expect(forum.loops()).toEqual(before);
  });
});
