import { follow, unfollow } from './follow.js';
import { forget } from './forget.js';
import type { Command } from './parts/define.js';

export const CUSTODY: Command[] = [follow, unfollow, forget];
