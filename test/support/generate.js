import { readWithin } from '../../src/collect/time-limit.ts';
import { seeded } from './seeded.js';

/** `SEED=2 CASES=20` tries other inputs, and twenty times as many. */
const [SEED, CASES] = [Number(process.env.SEED ?? 1), Number(process.env.CASES ?? 1)];

/** Characters that have tripped parsers: quotes, separators, controls, half a pair, and letters that change length with their case. */
export const AWKWARD = [...'"“”„\'‘’«»`:=~<>!,.()[]{}\\/*%_-+@#&;|$^? \t\n\u00a0\u2028\u0000\u202e\u0301İßéﬁ中🎉', '\ud83d', '__proto__', 'constructor', '1e999', '-0', '99999999999999999999'];

function dice(random) {
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (list) => list[int(0, list.length - 1)];
  const some = (low, high, make) => Array.from({ length: int(low, high) }, (_, index) => make(index));
  /** Cuts, repeats, inserts or replaces a few stretches. */
  function mutate(text, pieces = AWKWARD, reach = 4) {
    let mutant = text;
    for (let left = int(1, 4); left > 0; left--) {
      const at = int(0, mutant.length);
      const end = at + int(0, reach);
      mutant = mutant.slice(0, at) + pick(['', mutant.slice(at, end).repeat(3), pick(pieces), pick(pieces) + mutant.slice(at, end)]) + mutant.slice(end);
    }
    return mutant;
  }
  return { int, pick, some, mutate, chance: (share) => random() < share, soup: (pieces, most) => some(1, most, () => pick(pieces)).join('') };
}

/** The same dice, `count` times, for a loop over cases. */
export function cases(count) {
  return Array(count * CASES).fill(dice(seeded(SEED)));
}

/** A test's own time-out cannot stop a regular expression. The limit only keeps a broken test from hanging. */
export const unlessStuck = (work) => readWithin(45_000, work);
