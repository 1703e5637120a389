const FULLEST = 0.7;

/** Numbers from 0 up, by hashes of up to 53 bits, at a third of the memory of a `Map`. */
export class HashTable {
  private keys = new Float64Array(1024);
  /** Plus one, so that 0 is a free slot. */
  private values = new Int32Array(1024);
  private size = 0;

  private slotOf(key: number): number {
    const last = this.keys.length - 1;
    let slot = key & last;
    while (this.values[slot] !== 0 && this.keys[slot] !== key) slot = (slot + 1) & last;
    return slot;
  }

  get(key: number): number | undefined {
    const value = this.values[this.slotOf(key)] as number;
    return value === 0 ? undefined : value - 1;
  }

  /** A key keeps the first value that it is given. */
  add(key: number, value: number): void {
    const slot = this.slotOf(key);
    if (this.values[slot] !== 0) return;
    this.keys[slot] = key;
    this.values[slot] = value + 1;
    if (++this.size <= FULLEST * this.keys.length) return;
    const { keys, values } = this;
    [this.keys, this.values, this.size] = [new Float64Array(2 * keys.length), new Int32Array(2 * keys.length), 0];
    values.forEach((stored, at) => stored && this.add(keys[at] as number, stored - 1));
  }
}
