import type { Period, Span } from '../model/period.js';

/** What the translations build their sentences from. */
export interface Grammar {
  /** Without `many`, each word of `one` takes an s. */
  count: (value: number, one: string, many?: string) => string;
  posts: (value: number) => string;
  topics: (value: number) => string;
  /** With their preposition: "le 7 mai 2024", or "du 1er au 7 mai 2024". */
  days: (span: Span) => string;
  /** For a title. */
  period: (span: Period) => string;
  /** For the end of a sentence, with its space. All time goes without saying. */
  during: (span: Period) => string;
}
