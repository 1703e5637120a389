import { MINUTE } from '../../model/time.js';

/** How long past the deadline a connection may take to be made. Polite pacing alone makes that several seconds. */
const GRACE_MS = MINUTE;

/** The end of a read that lasts `forMs`, if it has one. The time counts afresh from when the stream is first being read. */
export class Deadline {
  private timer?: NodeJS.Timeout;
  private hasBegun = false;
  private isConnecting = false;
  private isOverdue = false;

  constructor(
    private readonly forMs: number | undefined,
    private readonly end: () => void,
  ) {}

  start(): void {
    this.clear();
    if (this.forMs) this.timer = setTimeout(() => this.reach(), this.forMs);
  }

  connecting(): void {
    this.isConnecting = true;
  }

  reading(): void {
    if (this.hasBegun) return;
    [this.hasBegun, this.isOverdue] = [true, false];
    this.start();
  }

  disconnected(): void {
    this.isConnecting = false;
    if (this.isOverdue) this.end();
  }

  clear(): void {
    clearTimeout(this.timer);
  }

  private reach(): void {
    if (this.hasBegun || !this.isConnecting) return this.end();
    this.isOverdue = true;
    this.timer = setTimeout(this.end, GRACE_MS);
  }
}
