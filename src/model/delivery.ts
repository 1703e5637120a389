import type { Notice } from './alert.js';
import type { FileLimits, Message } from './reply.js';

export type Platform = 'slack' | 'discord';
/** Where a command can come from, and a message go. */
export type Venue = Platform | 'console';

export interface Checkpoint {
  /** What an earlier attempt saved before it lost track of the outcome. */
  checkpoint: string | null;
  save(checkpoint: string | null): Promise<void>;
}

/** What lets a platform recognise a second attempt at the same message. */
export interface Attempt extends Checkpoint {
  /** The same on every attempt, and at most 25 characters. */
  key: string;
  dueAt: number;
}

/** A platform that can post to a channel unasked. */
export interface Outlet {
  /** They shrink when the platform refuses a file as too large, so read them for each attempt. */
  readonly limits: FileLimits;
  /** Rejects, with the cause and the way out, unless the message is in the channel. */
  post(channel: string, message: Message, attempt: Attempt): Promise<void>;
}

export interface DigestConfig {
  platform: Platform;
  channel: string;
  cron: string;
  period: string;
  source?: string;
}

/** A channel, as `slack:C0123456789`, `discord:123` or `console`. */
export function destinationOf(venue: Venue, channel: string): string {
  return venue === 'console' ? venue : `${venue}:${channel}`;
}

export function channelOf(to: string): { venue: Venue; channel: string } {
  const [venue, channel = venue] = to.split(':') as [Venue, string?];
  return { venue, channel };
}

/** What the outbox knows an entry of `digests:` by. Stored rows hold it, so it cannot change. */
export function digestKey({ platform, channel, cron, period, source }: DigestConfig): string {
  return JSON.stringify([`${platform}:${channel}`, cron.trim().split(/\s+/).join(' '), period, source ?? null]);
}

/** The queue of what a channel is told of failing sources and late reports. */
export function noticesKey(to: string): string {
  return `notices ${to}`;
}

/** A message that is not a report. A second one for the same slot of a schedule is dropped. */
export interface Queued {
  slot: string;
  to: string;
  dueAt: number;
  notice: Notice;
}

export interface OutboxEntry {
  id: number;
  /** The schedule and the wall-clock time that it stands for. */
  key: string;
  dueAt: number;
  checkpoint: string | null;
  /** When the entry before it was due. */
  previousDueAt: number | null;
  /** Left out for a report. */
  notice?: Notice;
}

/** Reports and alerts, recorded before they are sent. */
export interface Outbox {
  /** Makes these the schedules in force, besides the subscriptions, and gives the time from which each has been. */
  register(schedules: string[], now: number): Promise<Record<string, number>>;
  /** Does nothing where that slot, or a later one, is already recorded. */
  record(entry: { schedule: string; slot: string; to: string; dueAt: number }, now: number): Promise<void>;
  enqueue(schedule: string, message: Queued): Promise<void>;
  /** Oldest first. */
  pending(schedule: string): Promise<OutboxEntry[]>;
  saveCheckpoint(id: number, checkpoint: string | null): Promise<void>;
  markFailed(id: number, error: string): Promise<void>;
  /** With a `refusal`, what arrived was the reason that there is no report. */
  markDelivered(id: number, now: number, refusal?: string): Promise<void>;
  /** Closes an entry that has nothing left to tell. */
  markVoid(id: number, now: number): Promise<void>;
}
