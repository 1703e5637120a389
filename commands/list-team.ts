import { alert } from './alert.js';
import type { Command } from './parts/define.js';
import { subscribe } from './subscribe.js';
import { subscriptions } from './subscriptions.js';
import { unsubscribe } from './unsubscribe.js';

export const TEAM: Command[] = [subscribe, subscriptions, unsubscribe, alert];
