import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { buttonsFor } from '../../commands/parts/buttons.ts';
import { createSay } from '../../src/i18n/index.ts';

const MAY_8 = Date.parse('2024-05-07T23:00Z');

function buttons(name, given, { followUps = [], language, ...context } = {}) {
  const asked = COMMANDS.find((command) => command.name === name);
  return buttonsFor(asked, followUps, { commands: COMMANDS, given, say: createSay('UTC', language), ...context }).map(({ label, line }) => [label, line]);
}

test('another period keeps every option, and the next report keeps the period and the filters', () => {
  expect(buttons('top-users', { period: '7d', limit: '3', forum: 'Off topic' })).toEqual([
    ['30 days', 'top-users period:30d limit:3 forum:"Off topic"'],
    ['12 months', 'top-users period:12mo limit:3 forum:"Off topic"'],
    ['top-topics', 'top-topics period:7d forum:"Off topic"'],
  ]);
});

test("a reply's own suggestions are filled up to two periods, and to no more than five buttons", () => {
  const followUps = ['overview period:90d', 'activity', 'activity', 'unanswered', 'retention', 'loops'];
  expect(buttons('overview', {}, { followUps, language: 'fr' }).map(([label]) => label.replace(/\s/, ' '))).toEqual(['7 jours', '90 jours', 'activity', 'unanswered', 'retention']);
});

test('a delivered report names its days in what follows from it, in its own time zone', () => {
  const delivered = { scheduled: true, now: MAY_8, zone: 'Europe/Paris' };
  expect(buttons('digest', { period: 'yesterday' }, delivered)).toEqual([
    ['7 days', 'digest period:7d'],
    ['30 days', 'digest period:30d'],
    ['overview', 'overview period:2024-05-07'],
    ['unanswered', 'unanswered period:2024-05-07'],
  ]);
  expect(buttons('top-users', { period: '7d' }, delivered).at(-1)).toEqual(['top-topics', 'top-topics period:2024-05-02..2024-05-08']);
  expect(buttons('top-users', { period: 'all' }, delivered).at(-1)).toEqual(['top-topics', 'top-topics period:all']);
});

test('no button changes or erases anything, whatever a reply suggests', () => {
  const followUps = COMMANDS.filter(({ admin }) => admin).map(({ examples }) => examples[0]);
  expect(buttons('help', {}, { followUps }).map(([, line]) => line)).toEqual(['digest', 'subscriptions']);
});

test('a value that no line can hold gives no button, rather than one without that filter', () => {
  expect(buttons('top-users', { forum: `a" b' c» d` })).toEqual([]);
});

test('a long label is cut before its period, within what Slack takes', () => {
  const [[label]] = buttons('help', {}, { followUps: [`search ${'rye '.repeat(50)} period:all`] });
  expect(label).toMatch(/^search rye.*… · All time$/);
  expect(label.length).toBeLessThanOrEqual(75);
});
