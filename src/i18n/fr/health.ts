import type { englishHealth } from '../en/health.js';
import type { Formats } from '../format.js';

export function frenchHealth(format: Formats): ReturnType<typeof englishHealth> {
  return { format };
}
