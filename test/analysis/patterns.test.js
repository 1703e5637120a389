import { expect, test } from 'vitest';
import { loopNamer } from '../../src/analysis/loops/patterns.ts';

test.each([
  ['avis sur quimper', 'Votre AVIS sur Quimper ?', true],
  ['avis sur quimper', 'Avis sur Quimperlé', false],
  ['avis sur quimper*', 'Avis sur Quimperlé', true],
  ['piano*resultat', 'Piano : 2 ans, le résultat', true],
  ['piano*resultat', 'Le résultat du piano', false],
  ['la neige', 'LAAA NEIIIGE', true],
  ["ai-je l'air gentil", 'Ai je l’air gentil ?', true],
  ['5€ le cafe', '5 € le café', true],
  ['5€ le cafe', '5 $ le café', false],
  ['a.c', 'abc', false],
  ['(x+)+y', `${'x'.repeat(5000)}z`, false],
])('%s against %s', (pattern, title, matches) => {
  expect(loopNamer([{ name: 'Named', patterns: [pattern] }])(title)).toBe(matches ? 'Named' : undefined);
});

test('the first loop of the list wins', () => {
  const nameOf = loopNamer([{ name: 'Snow', patterns: ['grele', 'neige'] }, { name: 'Tomorrow', patterns: ['demain'] }]);
  expect(['Demain, la neige', 'Demain, la pluie'].map(nameOf)).toEqual(['Snow', 'Tomorrow']);
});
