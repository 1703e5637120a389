import { LANES, type Lane } from '../model/source.js';

/** However busy the lanes above it are, a lane gets this many pages in every run. */
const PAGES_PER_RUN = 5;

/** How long a run goes on with fresh pages, and with the others. */
export interface Slice {
  freshMs: number;
  otherMs: number;
}

/** Decides which lanes a run may take its next page from, most urgent first. */
export class LaneOrder {
  private readonly taken: Record<Lane, number> = { fresh: 0, backfill: 0, long: 0, recheck: 0 };
  private readonly startedAt = performance.now();

  constructor(private readonly slice?: Slice) {}

  open(): Lane[] {
    const elapsed = performance.now() - this.startedAt;
    const allowedMs = (lane: Lane): number => this.slice?.[lane === 'fresh' ? 'freshMs' : 'otherMs'] ?? Infinity;
    return LANES.filter((lane) => elapsed < allowedMs(lane) || this.taken[lane] < PAGES_PER_RUN);
  }

  took(lane: Lane): void {
    this.taken[lane]++;
  }
}
