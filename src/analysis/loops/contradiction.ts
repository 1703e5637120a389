import type { Weighed } from './matching.js';

/** Digits that stand for letters change the end of a word, so only so much of its start is compared. */
const NAME_START = 2;
/** Telling words between where something comes from and where it goes: "JSON file to YAML". */
const MOST_BETWEEN = 1;

const isNumberOrLetter = ({ plain }: Weighed): boolean => /^(?:\d+|[a-z])$/.test(plain);
const lacking = (words: Weighed[], others: Weighed[]): Weighed[] => words.filter((word) => isNumberOrLetter(word) && !others.some(({ term }) => term === word.term));
const nameBefore = (word: Weighed, words: Weighed[]): string | undefined => words[words.indexOf(word) - 1]?.plain.slice(0, NAME_START);

function nameOtherThings(a: Weighed[], b: Weighed[]): boolean {
  if (!a.some(({ names }) => names) && !b.some(({ names }) => names)) return false;
  const ofB = lacking(b, a);
  return lacking(a, b).some((x) =>
    ofB.some((y) => {
      const areLetters = x.names && y.names && x.kind === 'strong' && y.kind === 'strong';
      const areRivals = (x.names && y.names) || ((x.names || y.names) && x.kind === 'number' && y.kind === 'number');
      return areLetters || (areRivals && nameBefore(x, a) === nameBefore(y, b));
    }),
  );
}

/** Whether `words` goes from one term to the other. */
function goes(words: Weighed[], from: string, to: string): boolean {
  const start = words.findIndex(({ term, isTarget }) => term === from && !isTarget);
  const end = words.findIndex(({ term, isTarget }) => term === to && isTarget);
  return start >= 0 && end > start && words.slice(start + 1, end).filter(({ kind }) => kind === 'strong').length <= MOST_BETWEEN;
}

function goOppositeWays(a: Weighed[], b: Weighed[]): boolean {
  return a.some((x) => x.isTarget && b.some((y) => y.isTarget && goes(a, y.term, x.term) && goes(b, x.term, y.term)));
}

/** Whether two titles are about different things, whatever they share: "GTA 4" and "GTA 5", or "JSON to YAML" and its reverse. */
export function contradict(a: Weighed[], b: Weighed[]): boolean {
  return nameOtherThings(a, b) || goOppositeWays(a, b);
}
