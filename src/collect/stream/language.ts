import type { LanguageCounts } from '../../analysis/detect-language.js';
import { languageCode } from '../../analysis/language-code.js';
import { prose } from '../../analysis/prose.js';
import type { Detect } from '../../sources/streams/mastodon.js';

/** Those of the shipped models, which scoring expects too. */
const EXPECTED = ['en', 'fr', 'pt'];

/** Tells the language of texts that are never stored, and that analysis so never sees. The source's `lang:` comes first, as it does there. */
export async function languageDetector(ofSource: string | undefined): Promise<Detect> {
  const configured = languageCode(ofSource ?? '');
  if (configured) return () => configured;
  const { glanceAt, languageOf } = await import('../../analysis/detect-language.js');
  const counts: LanguageCounts = {};
  return (text) => {
    const glance = glanceAt(prose(text), counts);
    return glance.lang ? languageOf(glance, counts, EXPECTED) : undefined;
  };
}
