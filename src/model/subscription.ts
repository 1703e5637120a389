import type { AlertKind } from './alert.js';
import type { DigestConfig, Queued } from './delivery.js';

export interface ReportPlan {
  kind: 'report';
  /** As typed after `/boucle`. */
  line: string;
  /** The line has no period, and is run for the time since the slot before. */
  sinceLast?: boolean;
  cron: string;
  /** Left out, it follows the config's. */
  zone?: string;
  source?: string;
}

export interface AlertPlan {
  kind: AlertKind;
  /** Keywords, with commas between them. */
  words?: string;
  /** The options that narrow it, as in a report. */
  filters: Partial<Record<'source' | 'forum' | 'user' | 'lang' | 'tag' | 'where' | 'in', string>>;
  cooldownMs: number;
  /** For a spike: the fewest posts in the hour, and how many times the usual number. */
  min?: number;
  factor?: number;
}

export type Plan = ReportPlan | AlertPlan;

export interface Subscription<Of extends Plan = Plan> {
  id: number;
  /** What the outbox knows it by. */
  key: string;
  to: string;
  since: number;
  plan: Of;
}

export interface DeliveryRecord {
  deliveredAt: number | null;
  /** Messages that are recorded and have not arrived. */
  waiting: number;
  /** Why they wait, or else why the latest report could not be made. */
  error: string | null;
}

/** What is stored of subscriptions and alerts. */
export interface Subscriptions {
  /** Gives the one that is there already, where the channel has the same. */
  subscribe(to: string, plan: Plan, now: number, state?: object): Promise<{ id: number; isNew: boolean }>;
  /** What it has not yet sent is dropped. */
  unsubscribe(id: number): Promise<void>;
  subscriptions(): Promise<Subscription[]>;
  /** The config's digests, as of the bot's latest start. */
  registeredDigests(): Promise<DigestConfig[]>;
  deliveryRecord(key: string): Promise<DeliveryRecord>;
  /** The row id of the post that was stored last. */
  lastPostId(): Promise<number>;
  watchState<State>(key: string): Promise<State | undefined>;
  /** Commits a watcher's progress together with its messages. Does nothing once the watcher has been ended. */
  saveWatch(key: string, state: object, messages: Queued[]): Promise<void>;
}
