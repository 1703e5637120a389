import { digest } from './digest.js';
import { forumTrend } from './forum-trend.js';
import { help } from './help.js';
import type { Command } from './parts/define.js';
import { rescrape } from './rescrape.js';
import { status } from './status.js';
import { tagIndex } from './tag-index.js';
import { topTopics } from './top-topics.js';
import { topUsers } from './top-users.js';

export const COMMANDS: readonly Command[] = [topTopics, topUsers, forumTrend, tagIndex, status, help, digest, rescrape];
