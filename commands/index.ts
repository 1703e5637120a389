import { breakdown } from './breakdown.js';
import { digest } from './digest.js';
import { errors } from './errors.js';
import { forumTrend } from './forum-trend.js';
import { help } from './help.js';
import { HEALTH } from './list-health.js';
import { SEARCH } from './list-search.js';
import { CUSTODY } from './list-custody.js';
import { TEAM } from './list-team.js';
import { loop } from './loop.js';
import { loops } from './loops.js';
import type { Command } from './parts/define.js';
import { rescrape } from './rescrape.js';
import { sentiment } from './sentiment.js';
import { status } from './status.js';
import { subjects } from './subjects.js';
import { tagIndex } from './tag-index.js';
import { topTopics } from './top-topics.js';
import { topUsers } from './top-users.js';
import { trending } from './trending.js';
import { windows } from './windows.js';

export const COMMANDS: readonly Command[] = [
  ...HEALTH, topTopics, topUsers, forumTrend, ...SEARCH, loops, loop, subjects, trending, sentiment, windows, breakdown, tagIndex, errors, status, help, digest, rescrape, ...TEAM, ...CUSTODY,
];
