import { expect, test } from 'vitest';
import { toEmbeds, toPages, toPlain } from '../../src/chat/discord/message.ts';
import { pressedLine, toSlack } from '../../src/chat/slack/message.ts';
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
  expect(longest([toPlain(swollen(sources, filler), say), ...toPages(swollen(sources, filler), say)].map(({ content }) => content))).toBeLessThanOrEqual(2000);
});

test('the longest buttons leave a Slack message within its limits, and one whose line cannot fit is left out', () => {
  const lines = ['<'.repeat(1000), ...['a', 'b', 'c', 'd'].map((letter) => `search ${letter.repeat(1990)}`)];
  const message = toSlack({ ...swollen(3, 'a'), buttons: lines.map((line) => ({ label: 'Next', line })) }, say);
  const values = message.blocks.at(-1).elements.map(({ value }) => value);
  expect(values).toEqual(lines.slice(1, 4));
  expect(slackText(message).length + values.join('').length).toBeLessThan(13_000);
});

test("a Slack button's value gives its line back, and holds nothing that Slack could rewrite", () => {
  const line = 'top-users where:"x>0,y<1" forum:"Q&A &amp; 100%25 %3C"';
  const [{ value }] = toSlack({ ...plainMessage('ok', 'a', 'b'), buttons: [{ label: 'Next', line }] }, say).blocks.at(-1).elements;
  expect(value).not.toMatch(/[&<>]/);
  expect(pressedLine(value)).toBe(line);
});
