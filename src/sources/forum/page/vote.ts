/** The item with the highest score, the first of several. */
export function best<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let winner: Item | undefined;
  let highest = -Infinity;
  for (const item of items) {
    const points = score(item);
    if (points > highest) [winner, highest] = [item, points];
  }
  return winner;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export interface Candidate {
  role: string;
  score: number;
}

/**
 * The role that scores best over all blocks, each block giving its best candidate of that role. One post can mislead,
 * with a signature longer than its text, but a template puts the same thing in the same place each time.
 */
export function elect<Item extends Candidate>(blocks: Item[][], weigh: (chosen: Item[]) => number = () => 1): string | undefined {
  const champions = blocks.flatMap((items) => [...groupBy(items, ({ role }) => role).values()].flatMap((same) => best(same, ({ score }) => score) ?? []));
  return best(groupBy(champions, ({ role }) => role), ([, chosen]) => chosen.reduce((total, { score }) => total + score, 0) * weigh(chosen))?.[0];
}
