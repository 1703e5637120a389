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

/** Discord ignores escapes in a link's label, and breaks a link whose label holds an emoji or an address. */
const FIT_FOR_LINK = /^(?!.*\.\p{L})[\p{L}\p{M}\p{N}\p{Zs}.,:;%()'’·—–+-]{1,80}$/u;

const MARKDOWN: Markup = {
  escape: (text) =>
    text
      .replace(/[\\*_~`|[\]<>#]|^[-+]|:(?=\/\/)/g, '\\$&')
      .replace(/^(\d+)\.(?= )/, '$1\\.')
      .replace(/@(?=everyone|here)/g, '@\u200b'),
  code: (text) => `\`${text}\``,
  bold: (text) => `**${text}**`,
  link({ label, value, url }, separator, say) {
    const target = `(<${url.replace(/[()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}>)`;
    return label + separator + (FIT_FOR_LINK.test(value) ? `[${value}]${target}` : `${value} [${say.access.open}]${target}`);
  },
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

function plainLines(message: Message, room: number, say: Say): string[] {
  const title = MARKDOWN.bold(titleOf(message));
  return [title, ...layOut(message, room - title.length, MARKDOWN, say)];
}

/** For channels where the bot may neither attach nor embed. */
export function toPlain(message: Message, say: Say): DiscordMessage {
  return { content: plainLines(message, LENGTH.content, say).join('\n'), embeds: [], files: [] };
}

/** The same in as many messages as hold what embeds would, for a reply that fills nobody's channel. */
export function toPages(message: Message, say: Say): DiscordMessage[] {
  const lines = plainLines(message, LENGTH.embeds, say);
  return lines.some((line) => line.length > LENGTH.content) ? [toPlain(message, say)] : pack(lines, LENGTH.content).map((content) => ({ content, embeds: [], files: [] }));
}
