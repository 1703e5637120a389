import { defineCommand } from './parts/define.js';
import { by, filters, period } from './parts/options.js';
import { report } from './parts/report.js';
import { scopeOf } from './parts/scope.js';
import { trend } from './parts/trend.js';

export const forumTrend = defineCommand({
  name: 'forum-trend',
  description: 'Posts per forum over time',
  standalone: true,
  options: { period, by, ...filters },
  examples: ['forum-trend', 'forum-trend period:all by:week'],
  async run(options, context) {
    const scope = await scopeOf(options, context);
    return report(await trend(options.by, scope, context), scope, context);
  },
});
