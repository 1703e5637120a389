/** The CSS selectors of a profile. Whatever one leaves out, or does not find, is inferred from the page. */
export const PROFILE_SELECTORS = ['post', 'author', 'date', 'body', 'quote', 'omit', 'title', 'trail', 'topic_link', 'next'] as const;
/** Its regular expressions. The first group that matches is the id. */
export const PROFILE_PATTERNS = ['post_id', 'topic_url', 'forum_url'] as const;

/** How to read one forum engine, under the keys that the config uses. */
export type Profile = Partial<Record<(typeof PROFILE_SELECTORS)[number] | (typeof PROFILE_PATTERNS)[number], string>>;

export const ENGINE_NAMES = ['phpbb', 'xenforo2', 'xenforo1', 'vbulletin', 'invision', 'smf', 'mybb', 'vanilla', 'nodebb', 'flarum', 'discourse', 'ludopedia'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/** `none` reads pages by their structure alone. */
export const ENGINE_CHOICES = [...ENGINE_NAMES, 'none'] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];
