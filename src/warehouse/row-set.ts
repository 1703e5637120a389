/** A set of row ids at one bit each: five million take 625 kB. */
export class RowSet {
  private bytes = new Uint8Array(0);

  has(id: number): boolean {
    return ((this.bytes[Math.floor(id / 8)] ?? 0) & (1 << (id % 8))) !== 0;
  }

  add(id: number): void {
    const at = Math.floor(id / 8);
    if (at >= this.bytes.length) {
      const grown = new Uint8Array(at * 2 + 1024);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes[at] = (this.bytes[at] ?? 0) | (1 << (id % 8));
  }
}
