import type { PageRules } from '../../model/source.js';
import type { Site } from '../site.js';

export function pagesSite(rules: PageRules): Site {
  throw new Error(`${rules.urls[0]}: "type: pages" cannot be collected yet`);
}
