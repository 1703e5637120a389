import type { englishSearch } from '../en/search.js';
import type { Formats } from '../format.js';

export function frenchSearch(format: Formats): ReturnType<typeof englishSearch> {
  return { format };
}
