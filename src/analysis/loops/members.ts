import { IntList } from '../int-list.js';

/** Which loop each wording is in, and each loop's wordings in the order that they came. */
export class Members {
  private readonly loops = new IntList();
  /** A loop's wordings are a chain. Links are wordings plus one, so that 0 ends it. */
  private readonly first = new IntList();
  private readonly last = new IntList();
  private readonly next = new IntList();

  /** 0 for a wording that is in none. */
  loopOf(wording: number): number {
    return this.loops.at(wording);
  }

  add(wording: number, loop: number): void {
    this.loops.set(wording, loop);
    this.next.set(wording, 0);
    if (this.first.at(loop)) this.next.set(this.last.at(loop) - 1, wording + 1);
    else this.first.set(loop, wording + 1);
    this.last.set(loop, wording + 1);
  }

  of(loop: number, most = Infinity): number[] {
    const wordings = [];
    for (let link = this.first.at(loop); link && wordings.length < most; link = this.next.at(link - 1)) wordings.push(link - 1);
    return wordings;
  }

  /** Each of its wordings must then be added to a loop again. */
  empty(loop: number): void {
    this.first.set(loop, 0);
  }
}
