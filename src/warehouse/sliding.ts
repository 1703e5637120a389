import type { WindowShape } from '../model/measure.js';
import { addTally, emptyTally, type Tally } from './tally.js';

/** The posts between two neighbouring edges of windows, by the time of the first edge. They are all in the same windows. */
export type Pane = [start: number, tally: Tally];

/** The start of every window that holds one of these panes. Both are oldest first. */
export function* windowStarts(panes: Pane[], { sizeMs, slideMs }: WindowShape): Iterable<number> {
  let next = -Infinity;
  for (const [time] of panes) {
    for (next = Math.max(next, (Math.floor((time - sizeMs) / slideMs) + 1) * slideMs); next <= time; next += slideMs) yield next;
  }
}

/** Each window's tally. The panes in it are a queue made of two stacks, so the work does not grow with the overlap, and nothing is ever subtracted. */
export function* slide(panes: Pane[], shape: WindowShape): Iterable<Pane> {
  /** Oldest last, each with the tally of itself and those under it. */
  let leaving: Pane[] = [];
  let entered: Pane[] = [];
  let ofEntered = emptyTally();
  let next = 0;
  for (const start of windowStarts(panes, shape)) {
    while ((leaving.at(-1)?.[0] ?? start) < start) leaving.pop();
    if ((entered[0]?.[0] ?? start) < start) {
      const later = emptyTally();
      leaving = entered.filter(([time]) => time >= start).reverse().map(([time, tally]) => [time, addTally(emptyTally(), addTally(later, tally))]);
      [entered, ofEntered] = [[], emptyTally()];
    }
    for (let pane = panes[next]; pane && pane[0] < start + shape.sizeMs; pane = panes[++next]) {
      entered.push(pane);
      addTally(ofEntered, pane[1]);
    }
    yield [start, addTally(addTally(emptyTally(), leaving.at(-1)?.[1] ?? emptyTally()), ofEntered)];
  }
}
