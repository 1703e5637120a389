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

export interface OutboxEntry {
  id: number;
  /** The schedule and the wall-clock time that it stands for. */
  key: string;
  dueAt: number;
  checkpoint: string | null;
}

/** Digests, recorded before they are sent. */
export interface Outbox {
  /** Makes these the schedules in force, and gives the time from which each has been. */
  register(schedules: string[], now: number): Promise<Record<string, number>>;
  /** Does nothing where that slot, or a later one, is already recorded. */
  record(entry: { schedule: string; slot: string; to: string; dueAt: number }, now: number): Promise<void>;
  /** Oldest first. */
  pending(schedule: string): Promise<OutboxEntry[]>;
  saveCheckpoint(id: number, checkpoint: string | null): Promise<void>;
  markFailed(id: number, error: string): Promise<void>;
  markDelivered(id: number, now: number): Promise<void>;
}
