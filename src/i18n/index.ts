import { english } from './en.js';

export type { Before } from './en.js';

/** Everything that Boucle says in chat, in one language and time zone. */
export type Say = ReturnType<typeof english>;

export function createSay(zone: string): Say {
  return english(zone);
}
