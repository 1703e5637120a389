import { createHash } from 'node:crypto';
import { channelOf, type Outbox, type OutboxEntry, type Outlet } from '../model/delivery.js';
import { messageOf, tellsOfStorage } from '../model/errors.js';
import type { Log } from '../model/log.js';
import type { Message } from '../model/reply.js';
import { backoffMs, MINUTE, SECOND } from '../model/time.js';

const RETRY = { firstMs: 2 * SECOND, longestMs: 10 * MINUTE, longestForStorageMs: MINUTE };

/** With no message, there is nothing left to tell. With a `refusal`, the message is the reason that there is no report. */
export interface Made {
  message?: Message;
  refusal?: string;
}

export interface Route {
  /** What the outbox knows the queue by. */
  key: string;
  to: string;
  /** For the log, as "The digest". */
  name: string;
  outlet: Outlet;
}

/** Sends one queue of the outbox in order, each entry until the platform has taken it. */
export class Courier {
  /** Whether the outbox may hold something. At the start, it may from an earlier run. */
  private waiting = true;
  private sending?: Promise<void>;
  private retry?: NodeJS.Timeout;
  private failures = 0;
  private stopped = false;
  /** What the platform has taken, until the outbox has noted it. */
  private taken?: { id: number; refusal?: string };

  constructor(
    private readonly route: Route,
    private readonly steps: { prepare?(entry: OutboxEntry): Promise<void>; make(entry: OutboxEntry): Promise<Made> },
    private readonly parts: { outbox: Outbox; log: Log },
  ) {}

  /** Something may have been recorded. */
  wake(): void {
    this.waiting = true;
    this.send();
  }

  private send(): void {
    if (!this.waiting || this.sending || this.retry || this.stopped) return;
    this.waiting = false;
    this.sending = this.sendPending()
      .catch((error: unknown) => this.tryLater(error))
      .finally(() => {
        this.sending = undefined;
        this.send();
      });
  }

  private tryLater(error: unknown): void {
    const waitMs = backoffMs(++this.failures, RETRY.firstMs, tellsOfStorage(messageOf(error)) ? RETRY.longestForStorageMs : RETRY.longestMs);
    this.parts.log.warn(`${this.route.name} has not reached ${this.route.to}, and is tried again in ${waitMs / SECOND} s: ${messageOf(error)}`);
    this.waiting = true;
    if (this.stopped) return;
    this.retry = setTimeout(() => {
      this.retry = undefined;
      this.send();
    }, waitMs);
  }

  private async sendPending(): Promise<void> {
    const { outbox } = this.parts;
    for (const entry of await outbox.pending(this.route.key)) {
      await this.steps.prepare?.(entry);
      // A collection that was cut short by the bot's stopping is no reason to call the data stale.
      if (this.stopped) return;
      await this.deliver(entry).catch(async (error: unknown) => {
        await outbox.markFailed(entry.id, messageOf(error));
        throw error;
      });
      this.failures = 0;
    }
  }

  private async deliver(entry: OutboxEntry): Promise<void> {
    const { outbox, log } = this.parts;
    const { to, name, outlet } = this.route;
    const { id, key, dueAt, checkpoint } = entry;
    if (this.taken?.id !== id) {
      const { message, refusal } = await this.steps.make(entry);
      if (!message) return outbox.markVoid(id, Date.now());
      const nonce = createHash('sha256').update(key).digest('hex').slice(0, 25);
      await outlet.post(channelOf(to).channel, message, { key: nonce, dueAt, checkpoint, save: (value) => outbox.saveCheckpoint(id, value) });
      this.taken = { id, refusal };
    }
    const { refusal } = this.taken;
    await outbox.markDelivered(id, Date.now(), refusal);
    this.taken = undefined;
    if (refusal === undefined) log.info(`${name} has reached ${to}.`);
    else log.warn(`${name} for ${to} could not be made, as the channel has been told: ${refusal}`);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    await this.sending;
  }
}
