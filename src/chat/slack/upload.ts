import bolt, { type webApi } from '@slack/bolt';
import type { Checkpoint } from '../../model/delivery.js';
import type { Attachment } from '../../model/reply.js';
import { oneLine, shorten } from '../../model/text.js';
import { MINUTE } from '../../model/time.js';
import type { SlackMessage } from './message.js';

const ALT_LENGTH = 1000;
const UPLOAD_TIMEOUT_MS = 5 * MINUTE;
/** Tickets younger than this are taken not to have expired, so that one Slack no longer knows has been used. */
const TICKET_LIFE_MS = 10 * MINUTE;
/** Slack shares files after it has answered, so for this long it may deny having shared them. */
const SHARING_MS = MINUTE;
/** Slack's own failures: the call may or may not have taken effect. */
const PASSING = ['internal_error', 'fatal_error', 'service_unavailable', 'request_timeout', 'ratelimited'];

type Client = webApi.WebClient;

/** Files that Slack holds and has yet to share. */
interface Tickets {
  files: [{ id: string; title: string }, ...{ id: string; title: string }[]];
  issuedAt: number;
}

/** The code with which Slack turned a call down for good. Undefined where the outcome is unknown. */
export function refusalCode(error: unknown): string | undefined {
  return error instanceof bolt.webApi.WebAPIPlatformError && !PASSING.includes(error.data.error) ? error.data.error : undefined;
}

async function uploadOne(client: Client, { name, data, alt }: Attachment): Promise<{ id: string; title: string }> {
  const described = alt ? { alt_txt: shorten(oneLine(alt), ALT_LENGTH) } : {};
  const { file_id: id, upload_url: url } = await client.files.getUploadURLExternal({ filename: name, length: data.length, ...described });
  if (!id || !url) throw new Error('Slack gave no address to upload to');
  const response = await fetch(url, { method: 'POST', body: Buffer.from(data), signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS) });
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`Slack answered ${response.status} to the upload of ${name}`);
  return { id, title: name };
}

/** Undefined where Slack will not say, as without the `files:read` scope. */
async function isShared(client: Client, { files }: Tickets, channel: string): Promise<boolean | undefined> {
  try {
    const { file } = await client.files.info({ file: files[0].id });
    return [file?.channels, file?.groups, file?.ims].some((ids) => ids?.includes(channel));
  } catch (error) {
    const code = refusalCode(error);
    if (!code) throw error;
    // Only a file that was shared can have been deleted by someone.
    return code === 'file_deleted' ? true : code === 'file_not_found' ? false : undefined;
  }
}

/**
 * Shares files and their text as one message. Slack has no idempotency key, so the tickets are saved before the call
 * that shares them, and an attempt that follows a lost answer asks about those instead of uploading again.
 */
export async function share(client: Client, channel: string, { blocks }: SlackMessage, files: Attachment[], attempt: Checkpoint): Promise<void> {
  const complete = (tickets: Tickets): Promise<unknown> => client.files.completeUploadExternal({ files: tickets.files, channel_id: channel, blocks });
  if (attempt.checkpoint) {
    const earlier = JSON.parse(attempt.checkpoint) as Tickets;
    const shared = await isShared(client, earlier, channel);
    if (shared) return;
    try {
      return void (await complete(earlier));
    } catch (error) {
      if (!refusalCode(error)) throw error;
      const age = Date.now() - earlier.issuedAt;
      if (shared === undefined && refusalCode(error) === 'file_not_found' && age < TICKET_LIFE_MS) return;
      if (shared === false && age < SHARING_MS) throw new Error('Slack has not yet said whether it shared the files', { cause: error });
    }
  }

  const tickets = { files: await Promise.all(files.map((file) => uploadOne(client, file))), issuedAt: Date.now() } as Tickets;
  await attempt.save(JSON.stringify(tickets));
  try {
    await complete(tickets);
  } catch (error) {
    if (refusalCode(error)) await attempt.save(null);
    throw error;
  }
}
