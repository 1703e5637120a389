import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { joinLine, splitLine } from '../../src/model/command-line.ts';
import { withEvents } from '../support/events.js';
import { AWKWARD, cases, unlessStuck } from '../support/generate.js';

const EVENTS = Array.from({ length: 60 }, (_, s) => ({
  s, author: ['ann', 'bob', 'cyd'][s % 3], forum: 'Loaves', topic: `Crust ${s % 4}`, text: 'Rye flour is good', tags: ['rye'],
  x: ((s * 7) % 11) - 5, gt: ['sit', 'stairs up', 'stairs, down', 'a=b', "l'été"][s % 5],
}));

test('any options survive being written as a line and read again', () => {
  for (const { soup, some, pick } of cases(3000)) {
    const values = some(1, 3, () => soup([...AWKWARD, 'a', 'rye', ' '], 6).trim());
    // The line has no escapes, so one kind of quote must be free.
    if (values.some((value) => !value || (/["“”]/.test(value) && /['’]\s/.test(value) && value.includes('»')))) continue;
    const options = Object.fromEntries(values.map((value, index) => [index ? ['user', 'join_measure'][index - 1] : pick(['forum', 'where']), value]));
    const line = joinLine('top-users', options);
    expect(splitLine(line), line).toEqual({ name: 'top-users', words: Object.entries(options).map(([key, value]) => ({ key, value })) });
  }
});

test('splitting loses no letter and invents none', () => {
  for (const { soup } of cases(2000)) {
    const line = soup([...AWKWARD, 'where:', 'forum:', 'a', 'b', ' ', ' '], 14);
    const letters = (text) => text.replace(/[^a-z]/g, '');
    expect(letters(splitLine(`x ${line}`).words.map(({ key = '', value }) => key + value).join('')), line).toBe(letters(line));
  }
});

test.each(['«', '"', "'", 'where:', 'where:a="', 'a:'])('a long run of anything after %s is read without endless backtracking', (opening) => {
  for (const unit of [' ', 'a', '=', '=""', "a'"]) {
    expect(unlessStuck(() => splitLine(`x ${opening}${unit.repeat(20_000)}y`)).words.at(-1).value).toMatch(/y$/);
  }
});

test('a mangled command is answered or refused, and never fails', async () => {
  const { ask } = withEvents({ live: EVENTS });
  // The others need the bot's jobs.
  const reports = COMMANDS.filter(({ admin, name }) => !admin && !/subscri|alert/.test(name));
  const values = ['all', '1', '0', '7d', '2024', '1000..9999', '99999h', '1ms', '3660d', 'true', 'x', 'gt', 'author', 'avg(x)', 'p50(x)', 'x>1', 'x,gt', 'rye', 'ann', 'live', 'day', '999999999'];
  const outcomes = new Set();
  for (const { pick, some, mutate, chance } of cases(600)) {
    const { name, options, examples } = pick(reports);
    const typed = some(0, 3, () => `${pick(Object.keys(options))}:${chance(0.3) ? mutate(pick(values)) : pick(values)}`);
    const line = [chance(0.5) ? name : chance(0.5) ? pick(examples) : mutate(pick(examples)), ...typed].join(' ');
    const { outcome, sentence } = await ask(line);
    expect(outcome, `${JSON.stringify(line)}: ${sentence}`).not.toBe('failed');
    if (outcome === 'usage') expect(sentence, line).not.toMatch(/undefined|NaN|\[object/);
    outcomes.add(outcome);
  }
  expect([...outcomes].sort()).toEqual(['ok', 'usage']);
});

test('where: picks the events that a plain filter does', async () => {
  const { rows } = withEvents({ live: EVENTS });
  const [same, other] = [(a, b) => a === b, (a, b) => a !== b];
  const OF_TEXT = { '=': same, '==': same, '!=': other, '<>': other, '~': (a, b) => a.includes(b), '!~': (a, b) => !a.includes(b) };
  const OF_NUMBERS = { '=': same, '!=': other, '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b };
  for (const { pick, some, chance, int } of cases(200)) {
    const conditions = some(1, 3, () => {
      const [name, tests, value] = chance(0.5) ? ['x', OF_NUMBERS, int(-12, 12) / 2] : ['gt', OF_TEXT, pick([pick(EVENTS).gt, 'stairs', '%', '_'])];
      const [operator, holds] = pick(Object.entries(tests));
      const spelled = name === 'x' || (/^\w+$/.test(value) && chance(0.5)) ? value : pick([`"${value}"`, `“${value}”`]);
      return { text: pick([name, `\`${name}\``]) + operator + spelled, holds: (event) => holds(event[name], value) };
    });
    const line = `breakdown by:author period:all where:${conditions.map(({ text }) => text).join(pick([',', ' where:']))}`;
    const [, ...found] = await rows(line);
    const counted = found.reduce((sum, [, posts]) => sum + Number(posts), 0);
    expect(counted, line).toBe(EVENTS.filter((event) => conditions.every(({ holds }) => holds(event))).length);
  }
});
