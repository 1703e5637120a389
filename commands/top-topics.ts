import { defineCommand } from './parts/define.js';
import { filters, limit, period } from './parts/options.js';
import { ranking } from './parts/ranking.js';
import { report } from './parts/report.js';
import { scopeOf, withUndated } from './parts/scope.js';

export const topTopics = defineCommand({
  name: 'top-topics',
  description: 'The topics with the most posts',
  standalone: true,
  options: { period, limit, ...filters },
  examples: ['top-topics', 'top-topics yesterday 5'],
  async run(options, context) {
    const scope = withUndated(await scopeOf(options, context), context);
    return report(await ranking('topic', options.limit, scope, context), scope, context);
  },
});
