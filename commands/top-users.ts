import { defineCommand } from './parts/define.js';
import { filters, limit, min, period } from './parts/options.js';
import { ranking } from './parts/ranking.js';
import { report } from './parts/report.js';
import { scopeOf } from './parts/scope.js';

export const topUsers = defineCommand({
  name: 'top-users',
  description: 'Who posts the most',
  standalone: true,
  options: { period, limit, min, ...filters },
  examples: ['top-users 7d', 'top-users period:all limit:20'],
  async run(options, context) {
    const scope = await scopeOf(options, context);
    return report(await ranking('author', options.limit, scope, context, options.min), scope, context);
  },
});
