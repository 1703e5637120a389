/** A growing list of 32-bit integers, at half the memory of an array and with nothing for the collector to visit. */
export class IntList {
  length = 0;
  private values = new Int32Array(64);

  at(index: number): number {
    return this.values[index] ?? 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const larger = new Int32Array(Math.ceil(index * 1.5));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[index] = value;
    this.length = Math.max(this.length, index + 1);
  }

  add(index: number, amount: number): void {
    this.set(index, this.at(index) + amount);
  }

  /** Gives the new value's index. */
  push(value: number): number {
    this.set(this.length, value);
    return this.length - 1;
  }

  slice(start: number, end: number): number[] {
    const some = [];
    for (let index = start; index < end; index++) some.push(this.at(index));
    return some;
  }

  /** The values themselves, until the list next grows. */
  view(): Int32Array {
    return this.values;
  }
}
