import type { APIEmbed } from 'discord.js';
import type { Say } from '../../i18n/index.js';
import type { FileLimits, Message } from '../../model/reply.js';
import { oneLine, shorten } from '../../model/text.js';
import { layOut, pack, type Markup } from '../layout.js';

const MIB = 1024 * 1024;
export const DISCORD_LIMITS: FileLimits = { count: 10, bytesEach: 10 * MIB, bytesTotal: 24 * MIB };
/** Content may have 2,000 characters, of which a digest's time takes the last. */
const LENGTH = { content: 1970, title: 256, description: 4096, embeds: 6000, alt: 1024 };
const MOST_EMBEDS = 10;
const COLOURS = { ok: 0x0072b2, problem: 0xd55e00 };

const MARKDOWN: Markup = {
  escape: (text) =>
    text
      .replace(/[\\*_~`|[\]<>#]|^[-+]|:(?=\/\/)/g, '\\$&')
      .replace(/^(\d+)\.(?= )/, '$1\\.')
      .replace(/@(?=everyone|here)/g, '@\u200b'),
  code: (text) => `\`${text}\``,
  bold: (text) => `**${text}**`,
  // Discord ignores escapes inside a link's label, so the link goes on the value, which is never scraped text.
  link: ({ label, value, url }, separator) => `${label}${separator}[${value}](<${url.replace(/[()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}>)`,
};

export interface DiscordMessage {
  content: string;
  embeds: APIEmbed[];
  files: { name: string; attachment: Buffer; description?: string }[];
}

export function titleOf({ title }: Message): string {
  return shorten(MARKDOWN.escape(oneLine(title)), LENGTH.title);
}

/** The text and every chart as embeds, with all the files attached. */
export function toEmbeds(message: Message, say: Say): DiscordMessage {
  const title = titleOf(message);
  const texts = pack(layOut(message, LENGTH.embeds - title.length, MARKDOWN, say), LENGTH.description);
  const charts = message.files.filter((file) => file.type === 'image/png');
  const color = COLOURS[message.outcome === 'ok' ? 'ok' : 'problem'];
  const embeds: APIEmbed[] = texts.map((description, index) => ({ color, description, ...(index === 0 && { title }) }));
  for (const [index, { name }] of charts.entries()) {
    const place = texts.length - 1 + index;
    embeds[place] = { color, ...embeds[place], image: { url: `attachment://${name}` } };
  }
  const files = message.files.map(({ name, data, alt }) => ({ name, attachment: Buffer.from(data), description: alt && shorten(oneLine(alt), LENGTH.alt) }));
  // A chart that has no embed still shows, as an attachment.
  return { content: '', embeds: embeds.slice(0, MOST_EMBEDS), files };
}

/** For channels where the bot may neither attach nor embed. */
export function toPlain(message: Message, say: Say): DiscordMessage {
  const title = MARKDOWN.bold(titleOf(message));
  return { content: [title, ...layOut(message, LENGTH.content - title.length, MARKDOWN, say)].join('\n'), embeds: [], files: [] };
}
