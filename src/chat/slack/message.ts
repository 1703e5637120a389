import type { types } from '@slack/bolt';
import type { Say } from '../../i18n/index.js';
import type { Message } from '../../model/reply.js';
import { oneLine, shorten } from '../../model/text.js';
import { layOut, pack, type Markup } from '../layout.js';

const TITLE_LENGTH = 150;
const SECTION_LENGTH = 3000;
const VALUE_LENGTH = 2000;
const ALL_VALUES_LENGTH = 6000;
export const BUTTON_ID = /^run-\d+$/;
/** Slack refuses blocks from about 13,000 characters in all. */
const MESSAGE_LENGTH = 11_000;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** A mark at a word's edge could pair with another and format what is between them. */
const FORMAT_MARK = /(?<![\p{L}\p{N}])[*_~`]|[*_~`](?![\p{L}\p{N}])/gu;

const withEntities = (text: string): string => text.replace(/[&<>]/g, (character) => ENTITIES[character] ?? character);

const MRKDWN: Markup = {
  // mrkdwn has no escape for its marks. Between two zero-width spaces, one is no longer at a word's edge. Nor is a quote's mark at a line's start.
  escape: (text) => withEntities(text.replace(/^>/, '\u200b>')).replace(FORMAT_MARK, '\u200b$&\u200b'),
  code: (text) => `\`${withEntities(text)}\``,
  bold: (text) => `*${text}*`,
  link: ({ label, value, url }, separator) => `<${withEntities(url).replaceAll('|', '%7C')}|${label}>${separator}${value}`,
};

export interface SlackMessage {
  /** What notifications show. */
  text: string;
  blocks: types.KnownBlock[];
}

/** A button's value is its command line, free of the characters that Slack may hand back as entities. */
function actions({ buttons = [] }: Message): types.ActionsBlock[] {
  let room = ALL_VALUES_LENGTH;
  const elements = buttons
    .map(({ label, line }) => ({ label, value: line.replace(/[%&<>]/g, encodeURIComponent) }))
    .filter(({ value }) => value.length <= VALUE_LENGTH && (room -= value.length) >= 0)
    .map(({ label, value }, index): types.Button => ({ type: 'button', action_id: `run-${index}`, text: { type: 'plain_text', text: label, emoji: false }, value }));
  return elements.length ? [{ type: 'actions', elements }] : [];
}

export function pressedLine(value: string): string {
  return value.replace(/%(25|26|3C|3E)/g, decodeURIComponent);
}

/** Only `section` and `actions` blocks, since Slack fails on some other kinds where they come with files. */
export function toSlack(message: Message, say: Say): SlackMessage {
  const title = shorten(oneLine(message.title), TITLE_LENGTH);
  const buttons = actions(message);
  const room = MESSAGE_LENGTH - Math.min(ALL_VALUES_LENGTH, JSON.stringify(buttons).length);
  const lines = [MRKDWN.bold(MRKDWN.escape(title)), ...layOut(message, room, MRKDWN, say)];
  return {
    text: withEntities(`${title}: ${shorten(oneLine(message.sentence), 500)}`),
    // Without `verbatim`, Slack turns a bare @channel or address into a mention or a link.
    blocks: [...pack(lines, SECTION_LENGTH).map((text): types.SectionBlock => ({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } })), ...buttons],
  };
}

/** A slash command's text as it was typed. */
export function typedText(text: string): string {
  return Object.entries(ENTITIES).reduceRight((typed, [character, entity]) => typed.replaceAll(entity, character), text);
}
