import { english } from './en/index.js';

export type { Before } from './en/index.js';

export const LANGUAGES = ['en', 'fr', 'pt'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Everything that Boucle says in chat, in one language and time zone. */
export type Say = ReturnType<typeof english>;

export function createSay(zone: string, language: Language = 'en'): Say {
  return { en: english, fr: english, pt: english }[language](zone);
}
