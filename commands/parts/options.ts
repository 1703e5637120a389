import type { OptionSpec } from '../../src/model/command.js';
import { GRAINS } from '../../src/model/period.js';

// Discord counts each of these descriptions once for every command that has it, so they are short. `help` says more.

export const period = { type: 'period', description: '7d, 12mo, 2022-05, all…', default: '30d' } as const satisfies OptionSpec;

export const source = { type: 'text', description: 'Only this source', suggest: 'source' } as const satisfies OptionSpec;

export const by = { type: 'choice', choices: GRAINS, description: 'Time step' } as const satisfies OptionSpec;

export const limit = { type: 'limit', description: 'Rows, or all', default: '10' } as const satisfies OptionSpec;

export const min = { type: 'count', description: 'Minimum of posts' } as const satisfies OptionSpec;

/** What every report can be narrowed by, besides its period. */
export const filters = {
  source,
  forum: { type: 'text', description: 'Only this forum', suggest: 'forum' },
  user: { type: 'text', description: 'Only this member' },
  lang: { type: 'text', description: 'Language: en, fr…' },
  tag: { type: 'text', description: 'Only this tag' },
  where: { type: 'text', list: true, description: 'Conditions: x>0,y=a' },
  in: { type: 'text', list: true, description: 'Only this lookup' },
} as const satisfies Record<string, OptionSpec>;
