import type { englishCustody } from '../en/custody.js';
import type { Formats } from '../format.js';

export function frenchCustody(format: Formats): ReturnType<typeof englishCustody> {
  return { format };
}
