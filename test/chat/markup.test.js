import { expect, test } from 'vitest';
import { toEmbeds } from '../../src/chat/discord/message.ts';
import { toSlack } from '../../src/chat/slack/message.ts';
import { createSay } from '../../src/i18n/index.ts';
import { plainMessage } from '../../src/model/reply.ts';
import { discordText, slackText } from '../support/chat.js';

const withRow = (value) => ({ ...plainMessage('ok', 'Title', 'Finding'), sections: [{ rows: [{ label: 'Rye', value, url: 'https://example.org/a(b)' }] }] });
const lastLine = (text) => text.split('\n').at(-1);

test.each([
  ['3 posts (60%)', '[3 posts (60%)]'],
  ['a ](https://example.com) *b*', 'a \\](https\\://example.com) \\*b\\* [open]'],
  ['well done 🎉', 'well done 🎉 [open]'],
  ['log in at example.com', 'log in at example.com [open]'],
])("on Discord, a row's link is on %s only if Discord can show that as a label", (value, shown) => {
  expect(lastLine(discordText(toEmbeds(withRow(value), createSay('UTC'))))).toBe(`• Rye: ${shown}(<https://example.org/a%28b%29>)`);
});

test('French has its space before a colon', () => {
  expect(lastLine(slackText(toSlack(withRow('3 messages'), createSay('UTC', 'fr'))))).toBe('• <https://example.org/a(b)|Rye>\u00a0: 3 messages');
});

test('a name that starts a sentence starts no quotation', () => {
  const message = plainMessage('ok', 'Title', '> ann leads');
  expect([slackText(toSlack(message, createSay('UTC'))), discordText(toEmbeds(message, createSay('UTC')))].map(lastLine)).toEqual(['\u200b&gt; ann leads', '\\> ann leads']);
});
