import { IntList } from './int-list.js';

/** Many short lists of numbers, each known by its own number, in one typed array. As arrays they would take ten times the memory. */
export class Lists<Values extends Int32Array | Float64Array> {
  private values: Values;
  private used = 0;
  private readonly starts = new IntList();
  private readonly lengths = new IntList();
  /** Each list's room is a power of two. */
  private readonly rooms = new IntList();
  /** By size, the starts of the rooms that lists have outgrown. */
  private readonly vacant = new Map<number, number[]>();

  constructor(private readonly make: (length: number) => Values) {
    this.values = make(1024);
  }

  /** The values of all the lists, until one of them next grows. */
  view(): Values {
    return this.values;
  }

  startOf(list: number): number {
    return this.starts.at(list);
  }

  lengthOf(list: number): number {
    return this.lengths.at(list);
  }

  push(list: number, value: number): void {
    const length = this.lengthOf(list);
    if (length === this.rooms.at(list)) this.move(list, Math.max(2 * length, 2));
    this.values[this.startOf(list) + length] = value;
    this.lengths.set(list, length + 1);
  }

  /** Keeps the order of the others. */
  remove(list: number, at: number, count: number): void {
    const start = this.startOf(list);
    this.values.copyWithin(start + at, start + at + count, start + this.lengthOf(list));
    this.lengths.add(list, -count);
  }

  private move(list: number, room: number): void {
    const [from, length] = [this.startOf(list), this.lengthOf(list)];
    const to = this.vacant.get(room)?.pop() ?? (this.used += room) - room;
    if (this.used > this.values.length) {
      const larger = this.make(Math.ceil(this.used * 1.5));
      larger.set(this.values);
      this.values = larger;
    }
    this.values.copyWithin(to, from, from + length);
    if (length && !this.vacant.get(length)?.push(from)) this.vacant.set(length, [from]);
    this.starts.set(list, to);
    this.rooms.set(list, room);
  }
}
