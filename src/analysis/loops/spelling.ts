/** Whether `a` from `i` on and `b` from `j` on are at most `slips` typing slips apart. Two swapped neighbours are one slip. */
function within(a: string, b: string, slips: number, i = 0, j = 0): boolean {
  for (; i < a.length && a.charCodeAt(i) === b.charCodeAt(j); i++) j++;
  if (i >= a.length || j >= b.length) return Math.max(a.length - i, b.length - j) <= slips;
  if (slips === 0) return false;
  const isSwap = a[i] === b[j + 1] && a[i + 1] === b[j];
  return within(a, b, slips - 1, i + 1, j + 1) || within(a, b, slips - 1, i + 1, j) || within(a, b, slips - 1, i, j + 1) || (isSwap && within(a, b, slips - 1, i + 2, j + 2));
}

const sorted = (word: string): string => [...word].sort().join('');

/** How surely two plain words that differ are one word mistyped, from 0 to 1. Short words are often a letter from another: "Iran", "Irak". */
export function typoLikeness(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  const longer = Math.max(a.length, b.length);
  if (longer - shorter > 2 || longer < 3) return 0;
  if (within(a, b, 1)) return sorted(a) === sorted(b) || (longer >= 5 && a[0] === b[0]) || longer >= 7 ? 1 : longer === 3 ? 0.3 : shorter < longer ? 0.85 : 0.6;
  return shorter >= 7 && a[0] === b[0] && within(a, b, 2) ? 0.7 : 0;
}

/** How surely two stems are forms of one word, such as "israel" and "israelien". */
export function rootLikeness(a: string, b: string): number {
  let common = 0;
  while (common < a.length && a.charCodeAt(common) === b.charCodeAt(common)) common++;
  if (common < 3) return 0;
  const [shorter, longer] = [Math.min(a.length, b.length), Math.max(a.length, b.length)];
  if (common === shorter && longer - common <= (common < 5 ? 1 : 3)) return 0.8;
  return common >= 5 && longer - common <= 3 ? 0.7 : 0;
}

/** Two plain words as one, which has no double letter either. */
export function joined(first: string, second: string): string {
  return first + (first.at(-1) === second[0] ? second.slice(1) : second);
}

/** The word, and the word less each of its letters. Two words that are a slip apart have one of these in common. */
export function slipKeys(word: string): string[] {
  return [word, ...Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1))];
}
