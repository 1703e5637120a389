import { setTimeout as sleep } from 'node:timers/promises';
import type { RespondFn, webApi } from '@slack/bolt';
import type { Say } from '../../i18n/index.js';
import type { Origin } from '../../model/command.js';
import type { Attempt, Checkpoint } from '../../model/delivery.js';
import { messageOf } from '../../model/errors.js';
import { textOnly, type FileLimits, type Message } from '../../model/reply.js';
import { SECOND } from '../../model/time.js';
import { halved } from '../layout.js';
import { toSlack } from './message.js';
import { refusalCode, share } from './upload.js';

const ANSWER_ATTEMPTS = 3;
const NO_ACCESS = ['not_in_channel', 'channel_not_found', 'invalid_channel', 'is_archived', 'posting_to_channel_denied'];

/** Gets messages into Slack, with their files where Slack allows and in text where it does not. */
export class SlackSender {
  limits: FileLimits = { count: 10, bytesEach: 1e9, bytesTotal: Infinity };

  constructor(
    private readonly client: webApi.WebClient,
    private readonly say: Say,
  ) {}

  private explain(error: unknown): string {
    const { slack } = this.say;
    const code = refusalCode(error);
    if (!code) return slack.uploadFailed(messageOf(error));
    return NO_ACCESS.includes(code) ? slack.notInChannel : code === 'missing_scope' ? slack.noScope : slack.uploadRefused(code);
  }

  private async share(channel: string, message: Message, attempt: Checkpoint): Promise<void> {
    try {
      await share(this.client, channel, toSlack(message, this.say), message.files, attempt);
    } catch (error) {
      const code = refusalCode(error);
      const images = message.files.filter((file) => file.type === 'image/png');
      if (code !== 'file_uploads_except_images_disabled' || images.length === 0 || images.length === message.files.length) throw error;
      await this.share(channel, { ...textOnly(message, this.explain(error)), files: images }, attempt);
    }
  }

  private async postText(channel: string, message: Message): Promise<void> {
    await this.client.chat.postMessage({ channel, ...toSlack(message, this.say), unfurl_links: false, unfurl_media: false });
  }

  /** Answers a slash command or a press. `respond` works in any conversation, but carries no files, and a press may come without it. */
  async answer({ channel, user }: Origin, message: Message, respond: RespondFn | undefined): Promise<void> {
    const inText = async (text: Message): Promise<void> => {
      const body = toSlack(text, this.say);
      // By default, the answer to a press takes the place of the message that was pressed.
      if (respond) await respond({ ...body, response_type: text.private ? 'ephemeral' : 'in_channel', replace_original: false });
      else if (text.private) await this.client.chat.postEphemeral({ channel, user, ...body });
      else await this.postText(channel, text);
    };
    if (message.private || message.files.length === 0) return inText(message);
    const attempt: Checkpoint = { checkpoint: null, save: async (checkpoint) => void (attempt.checkpoint = checkpoint) };
    for (let tries = 1; ; tries++) {
      try {
        return await this.share(channel, message, attempt);
      } catch (error) {
        if (refusalCode(error) || tries === ANSWER_ATTEMPTS) return inText(textOnly(message, this.explain(error)));
        await sleep(tries * SECOND);
      }
    }
  }

  /** Answers by the way that later messages will take, so that the admin learns now if it is closed. */
  async confirm(from: Origin, message: Message, respond: RespondFn | undefined): Promise<void> {
    try {
      await this.postText(from.channel, message);
    } catch (error) {
      await this.answer(from, NO_ACCESS.includes(refusalCode(error) ?? '') ? textOnly(message, this.say.slack.cannotDeliver) : message, respond);
    }
  }

  async post(channel: string, message: Message, attempt: Attempt): Promise<void> {
    try {
      if (message.files.length === 0) return await this.postText(channel, message);
      await this.share(channel, message, attempt).catch((error: unknown) => {
        const code = refusalCode(error);
        if (code === 'file_upload_size_restricted') this.limits = halved(this.limits, message);
        if (!code || code === 'file_upload_size_restricted' || NO_ACCESS.includes(code)) throw error;
        return this.postText(channel, textOnly(message, this.explain(error)));
      });
    } catch (error) {
      const code = refusalCode(error);
      throw code && NO_ACCESS.includes(code) ? new Error(this.say.slack.cannotPost(channel, code)) : error;
    }
  }
}
