import type { englishTeam } from '../en/team.js';
import type { Formats } from '../format.js';

export function portugueseTeam(format: Formats): ReturnType<typeof englishTeam> {
  return { format };
}
