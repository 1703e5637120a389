import type { Formats } from '../format.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishSearch(format: Formats) {
  return { format };
}
