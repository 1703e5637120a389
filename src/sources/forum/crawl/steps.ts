import type { Forum } from '../../../model/post.js';
import type { EngineChoice } from '../../../model/profile.js';
import type { Task } from '../../../model/source.js';
import type { Harvest, Memory } from '../../site.js';
import type { Orders } from '../page/calendar.js';
import type { Row } from '../page/rows.js';

/** What a list said of a topic or forum when that was last acted on. */
export interface Sighting {
  /** The latest few: an announcement or a moved topic has a row in several lists. */
  marks: string[];
  at: number;
}

export interface KnownList {
  path: string;
  /** How many links of unknown kind led to it. */
  depth: number;
  /** When its first page was last read or, before that, when a page linked to it. 0 for an address that is only a guess. */
  readAt: number;
  /** Its newest activity then. Left out until it has been read. */
  newest?: number;
  /** Left out where no other list dates it. */
  seen?: Sighting;
  /** It is gone, closed, or no list. */
  barren?: boolean;
}

export interface State {
  engine: EngineChoice;
  /** The board's folder, and the path of its front page. */
  root: string;
  front: string;
  lists: Record<string, KnownList>;
  orders: Orders;
  /** The fewest posts that a page with a successor has held. */
  fullPage?: number;
  /** Where ids can be walked: a list has shown topics, so new ones need not be looked for by id. */
  isListed?: boolean;
  /** The highest id that a walk has found. */
  highest?: number;
}

/** How far a topic has been read. */
export interface Memo {
  path: string;
  seen?: Sighting;
  /** The id that the topic is stored under, where lists know it by another. */
  alias?: string;
  opening?: { id: string; time: number };
  /** Its last page, and the last post there. Left out for a topic that is not in time order, which is always read whole. */
  last?: { path: string; page: number; post: string; time: number };
}

/** The digests of a walk's first page and of its latest: past the end, boards serve one of those again. */
export interface Trail {
  first: string;
  previous: string;
}

/** Finds out what the board runs on, at the first of these paths that shows it. */
export interface StartStep {
  kind: 'start';
  others: string[];
}

export interface ListStep {
  kind: 'list';
  key: string;
  page: number;
  /** When the poll began that it is part of. */
  startedAt: number;
  /** The list's newest activity at the poll before. Left out in the walk through its whole history. */
  downTo?: number;
  trail?: Trail;
  /** The page after it, in case it cannot be read. */
  beyond?: string;
}

/** Where a walk back ends, and the page after that, from which the gap can be read forward instead. */
export interface Floor {
  page: number;
  next: string;
  /** It also ends at posts of this time, which were read before. */
  time?: number;
}

export interface TopicStep {
  kind: 'topic';
  topic: string;
  page: number;
  /** `on` goes towards the last page, `back` and `fill` close the gap that a jump left, and `recheck` reads one page. */
  way: 'on' | 'back' | 'fill' | 'recheck';
  /** How the page came to be asked for, where that was not by a link to it. */
  via?: 'memo' | 'jump' | 'probe' | 'id';
  /** In a walk along the ids: its direction, and how many in a row were no topic. */
  ids?: { by: 1 | -1; misses: number };
  floor?: Floor;
  trail?: Trail;
  noJump?: boolean;
  /** The page after it on its way, in case it cannot be read. */
  beyond?: string;
  /** What the list said, for a page that does not. */
  title?: string;
  forum?: Forum;
  /** Set where the link may lead to a list instead. */
  guess?: { depth: number; dated?: boolean };
  /** It was put off once, in the hope that other pages settle the order of day and month. */
  waited?: boolean;
}

export type Step = StartStep | ListStep | TopicStep;
export type TopicTask = Task<TopicStep>;
export type Yield = Harvest<Step, State>;
/** The memory of a crawl that is past its start. */
export type Started = Memory<State> & { state: State };

const MARKS_KEPT = 3;

export const memoOf = (memory: Memory<State>, topicId: string): Memo | undefined => memory.topicMemo(topicId) as Memo | undefined;

/** A rough date, such as "today", may hide a post that came after the last look. */
export function hasChanged({ mark, activeAt }: Row, seen: Sighting | undefined): boolean {
  return !seen?.marks.includes(mark) || (activeAt ?? 0) > seen.at;
}

export function sighted({ mark }: Row, before: Sighting | undefined, at: number): Sighting {
  return { marks: [...new Set([mark, ...(before?.marks ?? [])])].slice(0, MARKS_KEPT), at };
}

export const comesRound = (trail: Trail | undefined, signature: string): boolean => signature === trail?.first || signature === trail?.previous;
export const extend = (trail: Trail | undefined, signature: string): Trail => ({ first: trail?.first ?? signature, previous: signature });
