import { describe, expect, test } from 'vitest';
import { grouping, shape } from '../support/grouped.js';
import { APART, SAME, TEMPLATES } from './loop-cases.js';

describe.each([
  ['at once', (titles) => grouping().loops(titles)],
  ['one at a time, each after a restart', (titles, forum = grouping()) => titles.map((title) => (forum.restart(), forum.loops([title]))).at(-1)],
])('titles that are stored %s', (_, loopsOf) => {
  test.each(Object.entries(SAME))('are one loop in spite of %s', (_, titles) => {
    expect(shape(loopsOf(titles))).toBe('a'.repeat(titles.length));
  });

  test.each(Object.entries(APART))('are no loop for sharing %s', (_, titles) => {
    expect(shape(loopsOf(titles))).toBe('-'.repeat(titles.length));
  });

  test.each(Object.entries(TEMPLATES))('are no loop from the third filling of "%s" on', (template, fillings) => {
    const titles = fillings.map((filling) => template.replace('%', filling));
    expect([shape(loopsOf(titles.slice(0, 3))), shape(loopsOf(titles))]).toEqual(['---', '-'.repeat(titles.length)]);
  });
});

test('a title that changes a word at a time does not drag its loop along', () => {
  const words = 'granite harbour violin lantern pepper saddle comet walnut glacier trumpet meadow anchor biscuit falcon ribbon tunnel'.split(' ');
  const ids = grouping().loops(words.slice(0, -7).map((_, at) => words.slice(at, at + 8).join(' ')));
  expect(ids[1]).toBe(ids[0]);
  expect(ids[0]).not.toBeNull();
  expect(ids.at(-1)).not.toBe(ids[0]);
});

test.each([false, true])('when a template shows, the filling that was reposted keeps the id (with restarts: %s)', (restarts) => {
  const forum = grouping();
  const add = (title) => (restarts && forum.restart(), forum.loops([title]));
  const [shepherd, monk, pilot] = ['berger', 'moine', 'pilote'].map((trade) => `Ce jeune de 20 ans quitte tout pour devenir ${trade}`);
  const [, id] = [shepherd, monk, `[ALERTE] ${monk.replace('20', '22')}`].map(add).at(-1);
  expect(id).not.toBeNull();
  expect(add(pilot)).toEqual([null, id, id, null]);
  expect(shape(add(shepherd))).toBe('abb-a');
  expect(add(monk).at(-1)).toBe(id);
});

test('a title with no number does not join two numbered things', () => {
  const ids = grouping().loops(['Pixel 7 battery drains overnight', 'Pixel battery drains overnight', 'Pixel 8 battery drains overnight']);
  expect(shape(ids)).toBe('aa-');
});

test("the source's own name and one common word are no loop", () => {
  const word = (at) => [...at.toString(5)].map((digit) => ['ba', 'ko', 'lu', 'mi', 'ze'][digit]).join('');
  const others = Array.from({ length: 320 }, (_, at) => `${at % 5 ? '' : 'Kiln '}${at % 23 ? '' : 'editor '}${word(3000 + 7 * at)} ${word(9000 + 11 * at)}`);
  expect(shape(grouping().loops([...others, 'Kiln editor, what use?', 'New Kiln editor', 'Kiln and the editor']).slice(-3))).toBe('---');
});

test('what an earlier method grouped is grouped again, and true loops keep their ids', () => {
  const forum = grouping();
  const before = forum.loops(['La neige arrive demain', 'Votre avis sur GTA 4', 'Votre avis sur GTA 5', 'La neige arrive demain !']);
  forum.db.run('UPDATE groupings SET found_id = 2, loop_id = 2 WHERE topic_id = 3');
  forum.db.run("UPDATE analysis_state SET value = json_remove(value, '$.method') WHERE key = 'topics'");
  expect(shape(forum.topics().map((topic) => topic.loop_id))).toBe('abba');
  forum.restart();
  expect(forum.loops()).toEqual(before);
  expect(forum.db.all('SELECT id FROM subjects EXCEPT SELECT subject_id FROM groupings')).toEqual([]);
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

  test('is not joined by greetings, nor by the one word that it has', () => {
    const hello = 'Olá pessoal, bom dia, tudo bem? Sou novo aqui, desculpem. Desde já agradeço, abraços.';
    const texts = ['O ladrão bloqueia o porto?', 'Posso trocar cartas na vez do outro?', 'Quem vence no empate?', '', 'Posso trocar as cartas na vez de outro?'];
    expect(shape(grouping().loops(texts.map((text) => ({ title: 'Dúvida de regra', text: `${hello} ${text}` }))))).toBe('-a--a');
  });

  test('is a repost where it is a whole remark, whatever the first post says', () => {
    const topics = [['Ça va les kheys ?', 'Moi je rentre du sport'], ['ça va les kheys', 'Grosse journée au bureau'], ['What do you think?', oven], ['What do you think?', 'Rye flour is sold out in Lisbon']];
    expect(shape(grouping().loops(topics.map(([title, text]) => ({ title, text }))))).toBe('aa--');
  });

  test('may be a placeholder, with a post that is one too', () => {
    const topics = [['Empty title 001', 'Empty content…'], ['Empty title 002', 'Empty content…'], ['(no subject)', oven], ['Sans titre', oven], ['Sans titre', 'Rye flour is sold out in Lisbon']];
    expect(shape(grouping().loops(topics.map(([title, text]) => ({ title, text }))))).toBe('--aa-');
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
