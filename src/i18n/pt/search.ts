import type { englishSearch } from '../en/search.js';
import type { Formats } from '../format.js';

export function portugueseSearch(format: Formats): ReturnType<typeof englishSearch> {
  return { format };
}
