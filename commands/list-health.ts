import { activity } from './activity.js';
import { changes } from './changes.js';
import { exportPosts } from './export.js';
import { overview } from './overview.js';
import type { Command } from './parts/define.js';
import { responseTime } from './response-time.js';
import { retention } from './retention.js';
import { topic } from './topic.js';
import { unanswered } from './unanswered.js';
import { user } from './user.js';

export const HEALTH: Command[] = [overview, activity, responseTime, unanswered, retention, user, topic, changes, exportPosts];
