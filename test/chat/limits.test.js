import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/index.ts';
import { toEmbeds, toPlain } from '../../src/chat/discord/message.ts';
import { discordCommands } from '../../src/chat/discord/registration.ts';
import { toSlack } from '../../src/chat/slack/message.ts';
import { createSay } from '../../src/i18n/index.ts';
import { plainMessage } from '../../src/model/reply.ts';
import { discordText, slackText } from '../support/chat.js';

const say = createSay('UTC');
const longest = (texts) => Math.max(...texts.map((text) => text.length));

/** A digest of `sources` sources in which every text is long and grows when escaped. */
function swollen(sources, filler) {
  const text = filler.repeat(700);
  const rows = Array(25).fill({ label: text, value: '5 posts', url: `https://example.org/${'a'.repeat(400)}` });
  const files = Array.from({ length: 10 }, (_, index) => ({ name: `${index}.png`, type: 'image/png', data: new Uint8Array(1), alt: text.repeat(3) }));
  return { ...plainMessage('ok', text, text), sections: Array(sources).fill({ title: text, sentence: text, rows, ranked: true }), notes: Array(sources).fill(text), files };
}
const CASES = [1, 3, 40].flatMap((sources) => ['a', '&', '*', '🎉'].map((filler) => [sources, filler]));

test.each(CASES)("%i sections full of %s fit Slack's limits", (sources, filler) => {
  const message = toSlack(swollen(sources, filler), say);
  const sections = message.blocks.map((block) => block.text.text);
  expect(new Set(message.blocks.map((block) => block.type))).toEqual(new Set(['section']));
  expect(longest(sections)).toBeLessThanOrEqual(3000);
  expect(slackText(message).length).toBeLessThan(13_000);
  expect(message.text.length).toBeLessThanOrEqual(40_000);
  expect(sections.length).toBeGreaterThan(0);
});

test.each(CASES)("%i sections full of %s fit Discord's limits", (sources, filler) => {
  const { embeds, files } = toEmbeds(swollen(sources, filler), say);
  expect(embeds.length).toBeLessThanOrEqual(10);
  expect(embeds[0].title.length).toBeLessThanOrEqual(256);
  expect(longest(embeds.map((embed) => embed.description ?? ''))).toBeLessThanOrEqual(4096);
  expect(discordText({ embeds }).replaceAll('\n', '').length).toBeLessThanOrEqual(6000);
  expect(longest(files.map((file) => file.description))).toBeLessThanOrEqual(1024);
  expect(toPlain(swollen(sources, filler), say).content.length).toBeLessThanOrEqual(2000);
});

test("the registration fits Discord's limits", () => {
  const size = ({ name, description = '', value = '', options = [], choices = [] }) => [...options, ...choices].reduce((total, part) => total + size(part), (name + description + value).length);
  function check({ name, description, options = [] }) {
    expect(name).toMatch(/^[-_a-z0-9]{1,32}$/);
    expect(description).toMatch(/^.{1,100}$/);
    expect(options.length).toBeLessThanOrEqual(25);
    options.forEach(check);
  }
  for (const command of discordCommands(COMMANDS, true, say)) {
    check(command);
    expect(size(command)).toBeLessThanOrEqual(8000);
  }
});

test('Discord hides the admin commands, unless that would hide them from someone under "admins:"', () => {
  const hidden = (hide) => discordCommands(COMMANDS, hide, say).filter((command) => command.default_member_permissions).map((command) => command.name);
  expect([hidden(true), hidden(false)]).toEqual([['boucle-admin', 'rescrape'], []]);
});
