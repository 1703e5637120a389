import type { types } from '@slack/bolt';
import type { Say } from '../../i18n/index.js';
import type { Message } from '../../model/reply.js';
import { oneLine, shorten } from '../../model/text.js';
import { layOut, pack, type Markup } from '../layout.js';

const TITLE_LENGTH = 150;
const SECTION_LENGTH = 3000;
/** Slack refuses blocks from about 13,000 characters in all. */
const MESSAGE_LENGTH = 11_000;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** A mark at a word's edge could pair with another and format what is between them. */
const FORMAT_MARK = /(?<![\p{L}\p{N}])[*_~`]|[*_~`](?![\p{L}\p{N}])/gu;

const withEntities = (text: string): string => text.replace(/[&<>]/g, (character) => ENTITIES[character] ?? character);

const MRKDWN: Markup = {
  // mrkdwn has no escape for its marks. Between two zero-width spaces, one is no longer at a word's edge.
  escape: (text) => withEntities(text).replace(FORMAT_MARK, '\u200b$&\u200b'),
  bold: (text) => `*${text}*`,
  link: ({ label, value, url }, separator) => `<${withEntities(url).replaceAll('|', '%7C')}|${label}>${separator}${value}`,
};

export interface SlackMessage {
  /** What notifications show. */
  text: string;
  blocks: types.KnownBlock[];
}

/** Only `section` blocks, since Slack fails on some other kinds where they come with files. */
export function toSlack(message: Message, say: Say): SlackMessage {
  const title = shorten(oneLine(message.title), TITLE_LENGTH);
  const lines = [MRKDWN.bold(MRKDWN.escape(title)), ...layOut(message, MESSAGE_LENGTH, MRKDWN, say)];
  return {
    text: withEntities(`${title}: ${shorten(oneLine(message.sentence), 500)}`),
    // Without `verbatim`, Slack turns a bare @channel or address into a mention or a link.
    blocks: pack(lines, SECTION_LENGTH).map((text) => ({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } })),
  };
}

/** A slash command's text as it was typed. */
export function typedText(text: string): string {
  return Object.entries(ENTITIES).reduceRight((typed, [character, entity]) => typed.replaceAll(entity, character), text);
}
