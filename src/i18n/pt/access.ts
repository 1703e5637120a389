import type { englishAccess } from '../en/access.js';
import type { Formats } from '../format.js';

export function portugueseAccess(format: Formats): ReturnType<typeof englishAccess> {
  return { format };
}
