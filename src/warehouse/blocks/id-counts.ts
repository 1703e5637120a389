/** A count for each row id. Emptying it costs only as much as was counted, so one serves many questions. */
export class IdCounts {
  private counts = new Uint32Array(0);
  private seen = new Uint32Array(0);
  /** How many ids have a count. */
  size = 0;

  /** Empties it, and makes room for ids up to `highest`. */
  reset(highest: number): void {
    const { counts, seen } = this;
    if (highest >= counts.length) {
      this.counts = new Uint32Array(Math.ceil(highest * 1.25) + 1);
      this.seen = new Uint32Array(this.counts.length);
    } else if (this.size > counts.length / 16) counts.fill(0);
    else for (let at = 0; at < this.size; at++) counts[seen[at] as number] = 0;
    this.size = 0;
  }

  /** Counts each id once. 0 stands for none. */
  addEach(ids: Uint32Array, from: number, to: number): void {
    const { counts, seen } = this;
    let { size } = this;
    for (let at = from; at < to; at++) {
      const id = ids[at] as number;
      if (id !== 0 && (counts[id] as number)++ === 0) seen[size++] = id;
    }
    this.size = size;
  }

  /** Adds pairs of an id and a count. */
  addPairs(pairs: Uint32Array, from: number, to: number): void {
    const { counts, seen } = this;
    let { size } = this;
    for (let at = from; at < to; at += 2) {
      const id = pairs[at] as number;
      const before = counts[id] as number;
      counts[id] = before + (pairs[at + 1] as number);
      // With no branch, which the processor would guess wrong half the time.
      seen[size] = id;
      size += +(before === 0);
    }
    this.size = size;
  }

  of(id: number): number {
    return this.counts[id] ?? 0;
  }

  /** They last until the next reset. */
  ids(): Uint32Array {
    return this.seen.subarray(0, this.size);
  }

  /** In order of id, so that adding them up later walks memory one way. */
  pairs(): Uint32Array {
    const pairs = new Uint32Array(this.size * 2);
    this.ids().sort().forEach((id, at) => {
      pairs[2 * at] = id;
      pairs[2 * at + 1] = this.counts[id] as number;
    });
    return pairs;
  }

  /** The ids with the `limit` highest counts, and all that tie with the last, in no order. */
  leaders(limit: number): [id: number, count: number][] {
    const { counts, seen, size } = this;
    let least = 0;
    let found: [id: number, count: number][] = [];
    let pruneAt = 2 * limit + 64;
    const prune = (): void => {
      least = found.sort((a, b) => b[1] - a[1])[limit - 1]?.[1] ?? 0;
      found = found.filter(([, count]) => count >= least);
      pruneAt = 2 * found.length + 64;
    };
    for (let at = 0; at < size; at++) {
      const id = seen[at] as number;
      const count = counts[id] as number;
      if (count >= least && found.push([id, count]) >= pruneAt) prune();
    }
    prune();
    return found;
  }
}
