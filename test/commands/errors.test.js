import { expect, test } from 'vitest';
import { toEmbeds } from '../../src/chat/discord/message.ts';
import { toSlack } from '../../src/chat/slack/message.ts';
import { createSay } from '../../src/i18n/index.ts';
import { keepRejected } from '../../src/warehouse/rejected.ts';
import { discordText, slackText } from '../support/chat.js';
import { T0, withEvents } from '../support/events.js';

const LONG_AGO = Date.parse('2020-01-01');

function rejecting(rows) {
  const asked = withEvents({ stream: [{}], file: [] });
  for (const [source, reason, raw, time = T0] of rows) keepRejected(asked.db, asked.db.one('SELECT id FROM sources WHERE name = ?', source).id, { origin: 'x', reason, raw }, time);
  return asked;
}

const ROWS = [['stream', 'not valid JSON', '{"a', LONG_AGO], ['stream', 'not valid JSON', ''], ['stream', 'no time', '{}'], ['file', 'no time', 'x,y']];

test('counts all time by source and reason, rows whose text has expired included', async () => {
  const { csv, ask } = rejecting(ROWS);
  expect(await csv('errors')).toEqual(['source|reason|count', 'stream|not valid JSON|2', 'file|no time|1', 'stream|no time|1']);
  expect((await ask('errors')).sections[1].rows.map(({ value }) => value)).toEqual(['{"a', 'x,y', '{}']);
});

test('takes a period, and a source that has nothing but errors', async () => {
  const { csv, refusal } = rejecting(ROWS);
  expect(await csv('errors 2020')).toEqual(['source|reason|count', 'stream|not valid JSON|1']);
  expect(await csv('errors source:File')).toEqual(['source|reason|count', 'file|no time|1']);
  expect(await refusal('errors streem')).toContain('Did you mean "stream"?');
});

test('with no error, there is only the header', async () => {
  expect(await rejecting([]).csv('errors')).toEqual(['source|reason|count']);
});

test('a sample pings nobody and stays short', async () => {
  const message = await rejecting([['stream', 'not valid JSON', `<!channel> @everyone \u001b[2J${'x'.repeat(5000)}`]]).ask('errors');
  const texts = [slackText(toSlack(message, createSay('UTC'))), discordText(toEmbeds(message, createSay('UTC')))];
  expect(texts[0]).toContain('&lt;!channel&gt;');
  expect(texts[1]).toContain('@\u200beveryone');
  expect(message.sections[1].rows[0].value).toMatch(/^[ -~]{239}…$/);
});

test('with no sample, it does not claim that their text has expired', async () => {
  expect((await rejecting([['stream', 'not a status', '']]).ask('errors')).sections[1].sentence).toMatch(/no samples.*never kept/);
});
