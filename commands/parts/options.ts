import type { OptionSpec } from '../../src/model/command.js';
import { GRAINS } from '../../src/model/period.js';

export const period = {
  type: 'period',
  description: '24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 or all',
  default: '30d',
} as const satisfies OptionSpec;

export const source = { type: 'text', description: 'Only this source', suggest: 'source' } as const satisfies OptionSpec;

export const by = { type: 'choice', choices: GRAINS, description: 'day, week, month or year. Left out, the length of the period decides' } as const satisfies OptionSpec;

export const limit = { type: 'limit', description: 'How many rows, or all', default: '10' } as const satisfies OptionSpec;

export const min = { type: 'count', description: 'Only those with at least this many posts' } as const satisfies OptionSpec;

/** What every report can be narrowed by, besides its period. */
export const filters = {
  source,
  forum: { type: 'text', description: 'Only this forum (board or category)', suggest: 'forum' },
  user: { type: 'text', description: 'Only posts by this member' },
  lang: { type: 'text', description: 'Only posts in this language, such as fr' },
  tag: { type: 'text', description: 'Only posts with this tag' },
  where: { type: 'text', list: true, description: 'Conditions on fields, such as gt=sit, gt!=sit, gt~stairs or x>0,x<=1' },
  in: { type: 'text', list: true, description: 'Only posts that this lookup lists' },
} as const satisfies Record<string, OptionSpec>;
