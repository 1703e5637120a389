import type { StreamHealth } from '../../model/status.js';
import type { StreamEvent } from '../../model/stream.js';
import { MINUTE, SECOND } from '../../model/time.js';

export type Reading = Omit<StreamHealth, 'connected'>;

/** A stream's rate and lag, from its commits. */
export class Meter {
  private readonly commits: { time: number; total: number }[];

  constructor(
    startedAt: number,
    private last: Pick<Reading, 'lagMs' | 'eventAt'>,
  ) {
    this.commits = [{ time: startedAt, total: 0 }];
  }

  /** What the meter would show after this batch. It counts only once `keep` is called. */
  read(events: StreamEvent[], now: number): Reading & { keep: () => void } {
    const { commits } = this;
    const total = (commits.at(-1)?.total ?? 0) + events.length;
    const from = commits.findLast(({ time }) => time <= now - MINUTE) ?? commits[0] ?? { time: now, total };
    const newest = events.reduce((time, event) => ('post' in event ? Math.max(time, event.post.editedAt ?? event.post.time) : time), -Infinity);
    const last = newest > -Infinity ? { lagMs: Math.max(now - newest, 0), eventAt: now } : this.last;
    const keep = (): void => {
      commits.splice(0, commits.indexOf(from));
      commits.push({ time: now, total });
      this.last = last;
    };
    return { ...last, rate: (total - from.total) / Math.max((now - from.time) / SECOND, 1), keep };
  }
}
