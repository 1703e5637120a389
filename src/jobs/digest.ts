import { createHash } from 'node:crypto';
import cron from 'node-cron';
import type { RunCommand } from '../model/command.js';
import type { DigestConfig, Outbox, OutboxEntry, Outlet, Platform } from '../model/delivery.js';
import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { backoffMs, MINUTE, SECOND, within } from '../model/time.js';
import type { Collection } from './collection.js';
import { latestSlot, secondsOf } from './slots.js';

/** After this long, a digest goes out with what is stored, and says that it is stale. */
const LONGEST_COLLECTION_MS = 20 * MINUTE;
const RETRY = { firstMs: 2 * SECOND, longestMs: 10 * MINUTE };

export interface DigestParts {
  outbox: Outbox;
  outlets: Partial<Record<Platform, Outlet>>;
  collection: Pick<Collection, 'freshSince'>;
  runCommand: RunCommand;
  zone: string;
  log: Log;
}

function scheduleKey({ platform, channel, cron: expression, period, source }: DigestConfig): string {
  return JSON.stringify([`${platform}:${channel}`, expression.trim().split(/\s+/).join(' '), period, source ?? null]);
}

/** One entry of `digests:`. Each slot is recorded first, then sent until the platform has taken it. */
class DigestJob {
  private readonly schedule: string;
  private readonly to: string;
  private recorded?: string;
  /** Whether the outbox may hold something. At the start, it may from an earlier run. */
  private waiting = true;
  private sending?: Promise<void>;
  private retry?: NodeJS.Timeout;
  private failures = 0;
  private stopped = false;

  constructor(
    private readonly config: DigestConfig,
    private readonly outlet: Outlet,
    /** When this schedule was first seen. Slots from before it were not missed. */
    private readonly since: number,
    private readonly parts: DigestParts,
  ) {
    this.schedule = scheduleKey(config);
    this.to = `${config.platform}:${config.channel}`;
  }

  async tick(): Promise<void> {
    const { outbox, zone, log } = this.parts;
    const now = Date.now();
    const { name: slot, dueAt } = latestSlot(this.config.cron, now, zone);
    try {
      if (slot !== this.recorded && dueAt > this.since) {
        await outbox.record({ schedule: this.schedule, slot, to: this.to, dueAt }, now);
        [this.recorded, this.waiting] = [slot, true];
      }
    } catch (error) {
      log.error(`The digest for ${this.to} could not be recorded: ${messageOf(error)}`);
    }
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
    const waitMs = backoffMs(++this.failures, RETRY.firstMs, RETRY.longestMs);
    this.parts.log.warn(`The digest has not reached ${this.to}, and is tried again in ${waitMs / SECOND} s: ${messageOf(error)}`);
    this.waiting = true;
    if (this.stopped) return;
    this.retry = setTimeout(() => {
      this.retry = undefined;
      this.send();
    }, waitMs);
  }

  private async sendPending(): Promise<void> {
    const { outbox, collection } = this.parts;
    for (const entry of await outbox.pending(this.schedule)) {
      await within(LONGEST_COLLECTION_MS, collection.freshSince(entry.dueAt, this.config.source));
      // A collection that was cut short by the bot's stopping is no reason to call the data stale.
      if (this.stopped) return;
      await this.deliver(entry).catch(async (error: unknown) => {
        await outbox.markFailed(entry.id, messageOf(error));
        throw error;
      });
      this.failures = 0;
    }
  }

  private async deliver({ id, key, dueAt, checkpoint }: OutboxEntry): Promise<void> {
    const { outbox, runCommand, log } = this.parts;
    const { channel, period, source } = this.config;
    const call = { line: 'digest', options: { period, ...(source && { source }) }, limits: this.outlet.limits, at: dueAt };
    const message = await runCommand(call, { isAdmin: async () => true, progress: async () => undefined });
    if (message.outcome !== 'ok') throw new Error(message.sentence);
    const nonce = createHash('sha256').update(key).digest('hex').slice(0, 25);
    await this.outlet.post(channel, message, { key: nonce, dueAt, checkpoint, save: (value) => outbox.saveCheckpoint(id, value) });
    await outbox.markDelivered(id, Date.now());
    log.info(`The digest has reached ${this.to}.`);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    await this.sending;
  }
}

/** Sends the digests from now on, beginning with any that was missed or left undelivered. */
export async function startDigests(digests: DigestConfig[], parts: DigestParts): Promise<{ stop(): Promise<void> }> {
  const { outbox, outlets, log } = parts;
  const now = Date.now();
  const since = await outbox.register(digests.map(scheduleKey), now);
  const running = digests.flatMap((config) => {
    const outlet = outlets[config.platform];
    if (!outlet) {
      log.warn(`The digest for ${config.platform}:${config.channel} is not sent, since that platform has no token.`);
      return [];
    }
    const job = new DigestJob(config, outlet, since[scheduleKey(config)] ?? now, parts);
    // node-cron only wakes the job, every minute and in UTC: a wake-up that it misses or doubles costs nothing.
    const task = cron.schedule(`${secondsOf(config.cron).join(',')} * * * * *`, () => job.tick(), { timezone: 'UTC', suppressMissedWarning: true });
    void job.tick();
    return [{ job, task }];
  });
  return {
    async stop() {
      await Promise.all(running.flatMap(({ job, task }) => [job.stop(), Promise.resolve(task.destroy())]));
    },
  };
}
