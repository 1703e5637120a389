import { activity } from './activity.js';
import { alert } from './alert.js';
import { breakdown } from './breakdown.js';
import { changes } from './changes.js';
import { digest } from './digest.js';
import { errors } from './errors.js';
import { exportPosts } from './export.js';
import { follow, unfollow } from './follow.js';
import { forget } from './forget.js';
import { forumTrend } from './forum-trend.js';
import { help } from './help.js';
import { loop } from './loop.js';
import { loops } from './loops.js';
import { overview } from './overview.js';
import type { Command } from './parts/define.js';
import { rescrape } from './rescrape.js';
import { responseTime } from './response-time.js';
import { retention } from './retention.js';
import { search } from './search.js';
import { sentiment } from './sentiment.js';
import { status } from './status.js';
import { subjects } from './subjects.js';
import { subscribe } from './subscribe.js';
import { subscriptions } from './subscriptions.js';
import { tagIndex } from './tag-index.js';
import { topTopics } from './top-topics.js';
import { topUsers } from './top-users.js';
import { topic } from './topic.js';
import { trending } from './trending.js';
import { unanswered } from './unanswered.js';
import { unsubscribe } from './unsubscribe.js';
import { user } from './user.js';
import { windows } from './windows.js';

/** In the order of `help` and of the reference. */
export const COMMANDS: readonly Command[] = [
  ...[overview, topTopics, topUsers, forumTrend, activity, responseTime, unanswered, retention, user, topic, search, changes],
  ...[loops, loop, subjects, trending, sentiment],
  ...[windows, breakdown, tagIndex, errors, exportPosts],
  ...[digest, status, help],
  ...[rescrape, subscribe, subscriptions, unsubscribe, alert, follow, unfollow, forget],
];
