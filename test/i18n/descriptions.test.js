import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { DESCRIPTIONS } from '../../src/i18n/descriptions.ts';
import { createSay } from '../../src/i18n/index.ts';

const declared = new Set(COMMANDS.flatMap(({ description, options }) => [description, ...Object.values(options).map((option) => option.description)]));

test('a description is given in the language asked for, and in English where it has no translation', () => {
  const inEach = (description) => ['en', 'fr', 'pt'].map((language) => createSay('UTC', language).describe(description));
  expect(inEach('Who posts the most')).toEqual(['Who posts the most', 'Qui écrit le plus', 'Quem mais escreve']);
  expect(inEach('Something new')).toEqual(['Something new', 'Something new', 'Something new']);
});

test('every declared description is translated in src/i18n/descriptions.ts', () => {
  expect([...declared].filter((description) => !(description in DESCRIPTIONS))).toEqual([]);
});

test('no translation outlives its description', () => {
  expect(Object.keys(DESCRIPTIONS).filter((description) => !declared.has(description))).toEqual([]);
});

test('every translation has the 1 to 100 characters that Discord takes', () => {
  expect(Object.values(DESCRIPTIONS).flatMap(Object.values).filter(({ length }) => length < 1 || length > 100)).toEqual([]);
});
