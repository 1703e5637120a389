import type { Batch, Likeness, StoredPost } from '../model/post.js';
import type { Task } from '../model/source.js';

export interface Page {
  /** Where the body came from, after redirects. */
  url: string;
  text: string;
  fetchedAt: number;
  /** For an archived page: the posts that it was kept for, and their topic. */
  kept?: { topicId: string; postIds: string[] };
}

/** What a site may ask of earlier pages. */
export interface Memory<State> {
  state: State | undefined;
  topicMemo(topicId: string): unknown;
  postIds(topicId: string): string[];
  postsLike(topicId: string, likeness: Likeness): StoredPost[];
  /** The id of the topic that is stored with this address. */
  topicAt(url: string): string | undefined;
}

export interface Harvest<Step = unknown, State = unknown> extends Batch {
  tasks?: Task<Step>[];
  state?: State;
  /** Part of the page could not be read. The rest is stored, and the page is kept and counted as failed. */
  problem?: string;
  /** Something that the user should know, though nothing failed. It is logged once in a run. */
  note?: string;
  /** Where that part can be asked for again. */
  retry?: Task<Step>;
}

/** One kind of forum: pages in, posts and further pages out. It neither fetches nor stores. */
export interface Site<Step = unknown, State = unknown> {
  /** Tasks' paths start here. */
  base: string;
  /** The pages that show what is new. */
  poll(memory: Memory<State>, now: number): Task<Step>[];
  /** The pages that show what has changed in these topics, or around them. */
  recheck(topicIds: string[], memory: Memory<State>): Task<Step>[];
  /** Throws where a page does not hold what it should. */
  read(page: Page, task: Task<Step>, memory: Memory<State>): Harvest<Step, State>;
  /** What a 4xx answer means, such as a deleted topic. Undefined where it is simply an error. */
  missing(status: number, task: Task<Step>, memory: Memory<State>, page: Page): Harvest<Step, State> | undefined;
  /** How to go on past a page that could not be read. Undefined where there is no way. */
  skip(task: Task<Step>, memory: Memory<State>): Task<Step>[] | undefined;
  /** A saved page on its own or, given a memory, one from the source's archive. */
  parse(page: Page, memory?: Memory<State>): Harvest<Step, State>;
}

/** Reads each item, and turns those that throw into a problem, so that one bad post does not cost its page. */
export function readEach<Raw, Item>(items: Raw[], read: (item: Raw) => Item): { items: Item[]; problem?: string } {
  const good: Item[] = [];
  const errors: Error[] = [];
  for (const item of items) {
    try {
      good.push(read(item));
    } catch (error) {
      errors.push(error as Error);
    }
  }
  const [first] = errors;
  if (first && good.length === 0) throw first;
  return { items: good, problem: first && `${errors.length} of ${items.length} entries could not be read (${first.message})` };
}
