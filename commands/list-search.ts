import type { Command } from './parts/define.js';

export const SEARCH: Command[] = [];
