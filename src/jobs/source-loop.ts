import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../model/errors.js';
import { emptyResult, failedResult, type Collector, type RunRequest, type RunResult, type SourceConfig } from '../model/source.js';
import { backoffMs, DAY, MINUTE, SECOND, within } from '../model/time.js';

/** A rescrape must answer while Discord still takes the answer, which is for fifteen minutes. */
const LONGEST_RESCRAPE_MS = 12 * MINUTE;
const ASK_IF_LIVE_MS = 250;

interface Run {
  request: RunRequest;
  startedAt: number;
  done: Promise<RunResult>;
}

function combined(earlier: RunResult, later: RunResult): RunResult {
  const total = (key: 'added' | 'edited' | 'deleted' | 'requests' | 'failedPages'): number => earlier[key] + later[key];
  const counts = { added: total('added'), edited: total('edited'), deleted: total('deleted'), requests: total('requests'), failedPages: total('failedPages') };
  return { ...later, ...counts, error: later.error ?? earlier.error };
}

/**
 * One source's runs, one at a time: a poll on its `every`, slices of back-fill in between, and whatever a digest or an
 * admin asks for. A stream's run has no end, so what waits for one is given a commit instead.
 */
export class SourceLoop {
  private current?: Run;
  private lastPoll?: Run;
  private next?: Omit<Run, 'startedAt'> & { settle: (result: Promise<RunResult>) => void };
  /** A full rescrape that has not yet reached the end of history, and what it has done. */
  private full?: { soFar: RunResult; done: Promise<RunResult> };
  private timer?: NodeJS.Timeout;
  private pollAt = 0;
  private more = false;
  /** Runs in a row that ended without a result, as when their thread died. */
  private broken = 0;
  private stopped = false;

  constructor(
    private readonly source: Pick<SourceConfig, 'name' | 'everyMs'>,
    private readonly collector: Collector,
    private readonly onResult: (result: RunResult) => void,
  ) {}

  /** Starts whatever is due, or waits for the next poll. */
  advance(): void {
    clearTimeout(this.timer);
    if (this.current || this.stopped) return;
    const { next } = this;
    this.next = undefined;
    const waitMs = this.pollAt - performance.now();
    if (next) next.settle(this.begin(next.request));
    else if (waitMs <= 0) void this.begin({ trigger: 'schedule' });
    else if (this.more) void this.begin({ trigger: 'backfill' });
    // A timer cannot wait longer than 24 days.
    else this.timer = setTimeout(() => this.advance(), Math.min(waitMs, DAY));
  }

  pollNow(): void {
    this.pollAt = 0;
    this.advance();
  }

  private begin(request: RunRequest): Promise<RunResult> {
    const { name, everyMs } = this.source;
    const startedAt = Date.now();
    const done = this.collector
      .run(name, request)
      .then((result) => ((this.broken = 0), result))
      .catch((error: unknown) => {
        // The site is not at fault, so this need not wait for the next poll.
        this.pollAt = Math.min(this.pollAt, performance.now() + backoffMs(++this.broken, 2 * SECOND, everyMs));
        return failedResult(name, messageOf(error));
      })
      .then((result) => {
        this.current = undefined;
        this.more = result.more;
        this.onResult(result);
        this.advance();
        return result;
      });
    this.current = { request, startedAt, done };
    if (request.trigger !== 'backfill') {
      this.lastPoll = this.current;
      this.pollAt = performance.now() + everyMs;
    }
    return done;
  }

  /** Asks for a run of its own, after the current one. A slice of back-fill gives way at once. */
  private ask(request: RunRequest): Promise<RunResult> {
    if (this.stopped) return Promise.resolve({ ...emptyResult(this.source.name), outcome: 'stopped' });
    if (!this.next) {
      let settle: (result: Promise<RunResult>) => void = () => undefined;
      const done = new Promise<RunResult>((resolve) => (settle = resolve));
      this.next = { request, done, settle };
    } else if (request.full) this.next.request = request;
    const { done } = this.next;
    if (this.current?.request.trigger === 'backfill') void this.interrupt();
    this.advance();
    return done;
  }

  private async interrupt(): Promise<void> {
    // If this fails, the collector's thread is gone, and so is the run.
    await this.collector.interrupt(this.source.name).catch(() => undefined);
  }

  /** Resolves when a poll that began at `time` or later has failed, or has led to all the recent posts. */
  async freshSince(time: number): Promise<void> {
    await this.unlessLive(() => this.pollSince(time));
  }

  private async pollSince(time: number): Promise<void> {
    let result = await (this.lastPoll && this.lastPoll.startedAt >= time ? this.lastPoll.done : this.ask({ trigger: 'digest' }));
    while (result.behind && this.current) result = await this.current.done;
  }

  wouldJoin(full: boolean): boolean {
    return (full ? this.full : (this.current ?? this.next)) !== undefined;
  }

  rescrape(full: boolean): Promise<RunResult> {
    return this.unlessLive(() => this.crawlAgain(full));
  }

  /** A run may turn out to be a stream's at any time: its type can take requests to detect, and its lock can come free. */
  private async unlessLive<Result>(work: () => Promise<Result>): Promise<Result | RunResult> {
    const commit = (): Promise<RunResult | undefined> => this.collector.commit(this.source.name).catch(() => undefined);
    const settled = new AbortController();
    const live = async (): Promise<RunResult> => {
      for (;;) {
        await sleep(ASK_IF_LIVE_MS, undefined, { signal: settled.signal });
        const result = await commit();
        if (result) return result;
      }
    };
    return (await commit()) ?? Promise.race([work(), live()]).finally(() => settled.abort());
  }

  private async crawlAgain(full: boolean): Promise<RunResult> {
    const nothingYet = { ...emptyResult(this.source.name), more: true };
    if (!full) {
      const isPolling = this.current !== undefined && this.current === this.lastPoll;
      return (await within(LONGEST_RESCRAPE_MS, (isPolling ? this.current?.done : undefined) ?? this.ask({ trigger: 'rescrape' }))) ?? nothingYet;
    }
    const work = (this.full ??= { soFar: nothingYet, done: this.readEverything() });
    return (await within(LONGEST_RESCRAPE_MS, work.done)) ?? work.soFar;
  }

  private async readEverything(): Promise<RunResult> {
    let result = await this.ask({ trigger: 'rescrape', full: true });
    while (result.more && this.current && this.full) {
      this.full.soFar = result;
      result = combined(result, await this.current.done);
    }
    this.full = undefined;
    return result;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    this.next?.settle(this.ask(this.next.request));
    await this.interrupt();
    await this.current?.done;
  }
}
