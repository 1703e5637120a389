import type { Command } from './parts/define.js';
import { search } from './search.js';

export const SEARCH: Command[] = [search];
