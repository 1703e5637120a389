import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import type { RunResult, SourceConfig, Task } from '../model/source.js';
import { backoffMs, DAY, HOUR } from '../model/time.js';
import type { Harvest, Memory, Site } from '../sources/site.js';
import type { QueuedTask } from '../warehouse/frontier.js';
import type { SourceStore } from '../warehouse/source-store.js';
import { PageError, SiteError, TransientError } from './http-errors.js';
import type { Fetched, PoliteClient, Visit } from './http.js';

/** A failed page is tried on each of the next runs, and after that ever more rarely. */
const PROMPT_RETRIES = 3;
/** This many pages in a row that time out or answer 5xx mean that the site is down. */
const OUTAGE_PAGES = 3;

export interface CrawlParts {
  source: SourceConfig;
  site: Site;
  store: SourceStore;
  http: PoliteClient;
  visit: Visit;
  log: Log;
  /** Counted into as the crawl goes. */
  result: RunResult;
}

/** One run's work on a source's frontier. A page's posts, its further tasks and the cursor commit together. */
export class Crawl {
  /** Pages that gave posts, and pages that failed for the first time. */
  readonly pages = { withPosts: 0, newlyFailed: 0 };
  private outage = 0;

  constructor(private readonly parts: CrawlParts) {}

  get memory(): Memory<unknown> {
    const { store } = this.parts;
    return { state: store.read().cursor.state, topicMemo: (id) => store.topicMemo(id), postIds: (id) => store.postIds(id) };
  }

  /** The oldest time wanted. A relative `since` has none until the first page tells the newest post. */
  cutoff(anchor = this.parts.store.read().cursor.anchor): number | undefined {
    const { since } = this.parts.source;
    if ('from' in since) return since.from;
    return anchor === undefined ? undefined : Math.max(anchor - since.beforeNewestMs, 0);
  }

  queue(tasks: Task[]): void {
    const cutoff = this.cutoff() ?? 0;
    for (const { atCutoff, ...task } of tasks) {
      const wanted = (task.time ?? cutoff) >= cutoff ? task : atCutoff;
      if (wanted) this.parts.store.frontier.add(wanted);
    }
  }

  /** Fetches, reads and stores one page. Throws only what should end the run. */
  async step(task: QueuedTask): Promise<void> {
    const { site, store, http, visit } = this.parts;
    const url = new URL(task.path, site.base).href;
    let page: Fetched;
    try {
      page = await http.get(url, visit, task.conditional ? store.frontier.validators(url) : undefined);
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      this.fail(task, `${url}: ${error.message}`);
      if (error instanceof TransientError && ++this.outage >= OUTAGE_PAGES) throw new SiteError(`the site seems to be down (${url}: ${error.message})`);
      return;
    }
    this.outage = 0;

    let harvest: Harvest;
    try {
      harvest = this.read(task, page);
    } catch (error) {
      return this.fail(task, `${url}: ${messageOf(error)}`, page);
    }
    store.transaction(() => this.commit(task, url, page, harvest));
  }

  private read(task: Task, page: Fetched): Harvest {
    const { site } = this.parts;
    if (page.status === 304 && task.conditional) return {};
    if (page.status < 300) return site.read(page, task, this.memory);
    const meaning = site.missing(page.status, task, this.memory);
    if (meaning) return meaning;
    const hint = page.status === 401 || page.status === 403 ? '. The forum may need a login, or refuse bots' : '';
    throw new Error(`the site answered ${page.status}${hint}`);
  }

  private commit(task: Task, url: string, page: Fetched, harvest: Harvest): void {
    const { store, result } = this.parts;
    const stored = store.read();
    const times = [...(harvest.posts ?? []).map((post) => post.time), ...(harvest.topics ?? []).flatMap((topic) => topic.activeAt ?? [])];
    const anchor = stored.cursor.anchor ?? (times.length ? Math.min(Math.max(...times), page.fetchedAt) : undefined);
    const cutoff = this.cutoff(anchor);
    store.update({ cutoff: cutoff ?? null, cursor: { anchor, state: harvest.state ?? stored.cursor.state } });

    const written = store.write(task.key, harvest, page, cutoff ?? 0);
    store.frontier.remove(task.key);
    this.queue(harvest.tasks ?? []);
    if (task.conditional && page.status < 300) store.frontier.saveValidators(url, page.validators);
    if (harvest.problem) {
      store.keepFailed(task.key, page, harvest.problem);
      this.warn(`${url}: ${harvest.problem}`);
    }
    if (anchor !== undefined) {
      const reached = Math.min(Math.max(store.frontier.newestGap() ?? 0, cutoff ?? 0), page.fetchedAt);
      store.update({ completeFrom: Math.min(stored.completeFrom ?? reached, reached) });
    }

    result.added += written.added;
    result.edited += written.edited;
    result.deleted += written.deleted;
    if (harvest.posts?.length) this.pages.withPosts++;
  }

  private warn(message: string): void {
    const { result, log, source } = this.parts;
    result.failedPages++;
    result.error = message;
    log.warn(`${source.name}: ${message}`);
  }

  /** Keeps the page and puts the task back for a later run. Where the newest posts hang on it, the run ends. */
  private fail(task: QueuedTask, message: string, page?: Fetched): void {
    const { site, store } = this.parts;
    const { frontier } = store;
    const overdue = task.failures + 1 - PROMPT_RETRIES;
    const isVital = task.trunk === true && task.lane === 'fresh';
    store.transaction(() => {
      const isRefusal = page !== undefined && page.status >= 300;
      const onward = page && !isRefusal && task.failures === 0 ? (site.skip?.(task, this.memory) ?? []) : [];
      // Whatever goes on past it may share its key, so a failed page moves to a key of its own.
      const failed = onward.length ? { ...task, key: `${task.key}@${task.path}` } : task;
      frontier.remove(task.key);
      if (page) store.keepFailed(failed.key, page, message);
      if (task.lane !== 'recheck' && (task.trunk || !isRefusal || overdue < 0)) {
        frontier.postpone(failed, Date.now() + (overdue > 0 && !task.trunk ? backoffMs(overdue, HOUR, DAY) : 0));
      }
      this.queue(onward);
    });
    if (task.failures === 0) this.pages.newlyFailed++;
    if (isVital) throw new SiteError(message);
    this.warn(message);
  }
}
