export const ALERT_KINDS = ['keyword', 'list', 'spike', 'sentiment', 'loop', 'sources'] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** A stretch of time in which a source's volume or mood was unusual. */
export interface Swing {
  source: string;
  start: number;
  end: number;
  /** Posts in the hour, or the members' mean `prob_pos`. */
  value: number;
  usual: number;
  /** The earlier weeks that the hour is compared with, or the members who posted. */
  sample: number;
}

/** What an alert has found. It holds no words and no names of members: they are read when it is sent, if they are still there. */
export interface Found {
  /** Row ids of the latest posts, and how many came before those. */
  posts: number[];
  earlier: number;
  swings: Swing[];
}

export type Trouble = 'failing' | 'silent';

export type Notice =
  | { kind: 'found'; found: Found }
  | { kind: 'unchecked'; error: string }
  | { kind: 'late'; name: string; error: string }
  | { kind: 'source'; source: string; trouble: Trouble; over: boolean; since: number; error?: string };

export interface AlertState {
  /** The last post that was stored before the alert was made, and the last that it has looked at. */
  firstId: number;
  upTo: number;
  /** For each source, the time up to which it had been collected at the last look. */
  collected: Record<string, number>;
  /** What waits for the end of a burst or of the cool-down. */
  held?: Found & { since: number };
  fired: number;
  firedAt?: number;
  /** The latest swings that were found, which are not found again. */
  told: Pick<Swing, 'source' | 'start' | 'end'>[];
  /** Why it cannot be checked. */
  problem?: string;
}

/** What one channel knows of one source. */
export interface SourceWatch {
  watchedFrom: number;
  failingSince?: number;
  told?: { trouble: Trouble; since: number };
}
