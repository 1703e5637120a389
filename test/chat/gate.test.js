import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { Gate } from '../../src/chat/gate.ts';
import { createSay } from '../../src/i18n/index.ts';
import { recordingLog } from '../support/helpers.js';

function gateWith(parts) {
  const clock = { seconds: 0 };
  const log = recordingLog();
  const gate = new Gate('slack', { commands: COMMANDS, admins: [], commandsPerMinute: 100, say: createSay('UTC'), log, ...parts }, () => clock.seconds * 1000);
  const refusal = (line, { user = 'U1', places = ['T1'], standing = 'home' } = {}) => gate.refusal({ from: { venue: 'slack', channel: 'C1', user }, places, standing }, line)?.sentence;
  return { clock, log, refusal };
}

test('the limit is over any minute, says how long to wait, and does not count what it put off', () => {
  const { clock, refusal } = gateWith({ commandsPerMinute: 2 });
  const waitAt = (seconds) => {
    clock.seconds = seconds;
    return refusal('status')?.match(/in (\d+) second/)[1];
  };
  expect([0, 20, 30, 59.5, 60, 61, 80].map(waitAt)).toEqual([undefined, undefined, '30', '1', undefined, '19', undefined]);
});

test('an organisation under "allow:" admits all its workspaces, and an empty list nobody', () => {
  const inGrid = { places: ['T2', 'E1'], standing: 'visitor' };
  expect(gateWith({ allow: ['E1'] }).refusal('status', inGrid)).toBeUndefined();
  expect(gateWith({ allow: ['T1'] }).refusal('status', inGrid)).toContain('slack:T2');
  expect(gateWith({ allow: [] }).refusal('status')).toContain('slack:T1');
});

test('without "allow:", another place keeps only the admin commands that change nothing, however they are spelled', () => {
  const { refusal } = gateWith({});
  const lines = ['digest', '/rescrape', 'subscriptions', 'subscribe daily', 'unsubscribe 1', 'alert spike', 'unfollow a', '/boucle-data FOLLOW x', '/boucle "forget" ann'];
  expect(lines.filter((line) => !refusal(line, { places: ['T2'], standing: 'elsewhere' }))).toEqual(['digest', '/rescrape']);
  expect(lines.filter((line) => refusal(line))).toEqual([]);
});

test('a refused place is logged once', () => {
  const { log, refusal } = gateWith({ allow: ['T1'] });
  for (const place of ['T2', 'T2', 'T3']) refusal('status', { places: [place] });
  expect(log.lines.map((line) => line.match(/slack:\w+/)[0])).toEqual(['slack:T2', 'slack:T3']);
});
