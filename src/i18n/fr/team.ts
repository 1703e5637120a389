import type { englishTeam } from '../en/team.js';
import type { Formats } from '../format.js';

export function frenchTeam(format: Formats): ReturnType<typeof englishTeam> {
  return { format };
}
