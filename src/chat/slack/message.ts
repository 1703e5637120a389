import type { types } from '@slack/bolt';
import type { Say } from '../../i18n/index.js';
import type { Message } from '../../model/reply.js';
import { oneLine, shorten } from '../../model/text.js';
import { layOut, pack, type Markup } from '../layout.js';

const HEADER_LENGTH = 150;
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

export function toSlack(message: Message, say: Say): SlackMessage {
  const title = withEntities(oneLine(message.title));
  const sections = pack(layOut(message, MESSAGE_LENGTH, MRKDWN, say), SECTION_LENGTH);
  return {
    text: `${title}: ${withEntities(shorten(oneLine(message.sentence), 500))}`,
    blocks: [
      { type: 'header', text: { type: 'plain_text', text: shorten(title, HEADER_LENGTH), emoji: false } },
      // Without `verbatim`, Slack turns a bare @channel or address into a mention or a link.
      ...sections.map((text): types.KnownBlock => ({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } })),
    ],
  };
}

/** A slash command's text as it was typed. */
export function typedText(text: string): string {
  return Object.entries(ENTITIES).reduceRight((typed, [character, entity]) => typed.replaceAll(entity, character), text);
}
