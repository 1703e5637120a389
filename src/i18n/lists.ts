/** How many items a sentence names before it says that there are others. */
export const LANGUAGES_LISTED = 6;
export const LINES_LISTED = 3;

/** A post's language as a reader of `locale` calls it, with its code. It has no name where it is not known. */
export function languageName(code: string | null, locale: string): string | undefined {
  if (code === null || code === 'und') return undefined;
  const name = /^[a-z]{2,3}$/.test(code) ? new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }).of(code) : undefined;
  return name ? `${name} (${code})` : code;
}
