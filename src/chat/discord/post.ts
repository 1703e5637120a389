import { DiscordAPIError, RESTJSONErrorCodes as Code, Routes, SnowflakeUtil, type APIMessage, type REST } from 'discord.js';
import type { Say } from '../../i18n/index.js';
import type { Attempt } from '../../model/delivery.js';
import { messageOf } from '../../model/errors.js';
import { textOnly, type Message } from '../../model/reply.js';
import { MINUTE, SECOND } from '../../model/time.js';
import { halved } from '../layout.js';
import type { ButtonRow, DiscordButtons } from './buttons.js';
import { hasCode } from './interactions.js';
import { DISCORD_LIMITS, titleOf, toEmbeds, toPlain, type DiscordMessage } from './message.js';

/** The time that a message is for, in small type and each reader's own zone. It tells apart messages that share a title. */
const stampOf = ({ dueAt }: Attempt): string => `-# <t:${Math.floor(dueAt / SECOND)}:f>`;

/** Posts to channels unasked. It needs no gateway connection. */
export class DiscordPoster {
  limits = DISCORD_LIMITS;

  constructor(
    private readonly rest: REST,
    private readonly buttons: DiscordButtons,
    private readonly say: Say,
    /** False where the bot is known to lack the permissions, since Discord then drops embeds without a word. */
    private readonly mayAttach: (channel: string) => boolean,
  ) {}

  /** Discord remembers a nonce for a few minutes only, so after a lost answer the channel itself is asked. */
  private async isPosted(channel: string, message: Message, attempt: Attempt): Promise<boolean> {
    const query = new URLSearchParams({ after: String(SnowflakeUtil.generate({ timestamp: Number(attempt.checkpoint) - MINUTE })), limit: '100' });
    try {
      const recent = (await this.rest.get(Routes.channelMessages(channel), { query })) as APIMessage[];
      const title = titleOf(message);
      return recent.some(({ author, embeds, content }) => author.bot && content.endsWith(stampOf(attempt)) && (embeds[0]?.title === title || content.startsWith(`**${title}**`)));
    } catch (error) {
      if (error instanceof DiscordAPIError) return false;
      throw error;
    }
  }

  private async send(channel: string, { content, embeds, files }: DiscordMessage, components: ButtonRow[], attempt: Attempt): Promise<void> {
    const attachments = files.map(({ name, description }, id) => ({ id: String(id), filename: name, description }));
    await this.rest.post(Routes.channelMessages(channel), {
      body: { content: `${content}\n${stampOf(attempt)}`.trimStart(), embeds, components, attachments, nonce: attempt.key, enforce_nonce: true, allowed_mentions: { parse: [] } },
      files: files.map(({ name, attachment }) => ({ name, data: attachment })),
    });
  }

  async post(channel: string, message: Message, attempt: Attempt): Promise<void> {
    if (!attempt.checkpoint) await attempt.save(String(Date.now()));
    else if (await this.isPosted(channel, message, attempt)) return;
    const components = await this.buttons.rows(message);
    const inText = (): Promise<void> => this.send(channel, toPlain(textOnly(message, this.say.discord.noPermission), this.say), components, attempt);
    try {
      if (!this.mayAttach(channel)) return await inText();
      await this.send(channel, toEmbeds(message, this.say), components, attempt).catch((error: unknown) => {
        if (hasCode(error, Code.MissingPermissions)) return inText();
        throw error;
      });
    } catch (error) {
      if (error instanceof DiscordAPIError && !attempt.checkpoint) await attempt.save(null);
      if (error instanceof DiscordAPIError && error.status === 413) this.limits = halved(this.limits, message);
      throw hasCode(error, Code.MissingPermissions, Code.MissingAccess, Code.UnknownChannel) ? new Error(this.say.discord.cannotPost(channel, messageOf(error))) : error;
    }
  }
}
