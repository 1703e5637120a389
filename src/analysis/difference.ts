import { shorten } from '../model/text.js';

const WORDS_AROUND = 4;
const LONGEST = 100;
const LONGEST_LEAD = 40;

/** The stretch in which two versions of a text differ, with a few words on each side. */
export function difference(earlier: string, later: string): { before: string; after: string } {
  const [a, b] = [earlier.match(/\S+/g) ?? [], later.match(/\S+/g) ?? []];
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head++;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  let from = Math.max(head - WORDS_AROUND, 0);
  // A long word, such as an address, must not push the change itself out of sight.
  while (a.slice(from, head).join(' ').length > LONGEST_LEAD) from++;
  const dropped = Math.max(tail - WORDS_AROUND, 0);
  const excerpt = (words: string[]): string => shorten(`${from ? '…' : ''}${words.slice(from, words.length - dropped).join(' ')}${dropped ? '…' : ''}`, LONGEST);
  return { before: excerpt(a), after: excerpt(b) };
}
