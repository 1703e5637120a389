import type { Command } from './parts/define.js';

export const CUSTODY: Command[] = [];
