/** A post is positive from `positive` on, and negative up to `negative`. */
export interface Thresholds {
  positive: number;
  negative: number;
}

export const DEFAULT_THRESHOLDS: Thresholds = { positive: 0.55, negative: 0.45 };

export const SENTIMENTS = ['positive', 'negative', 'neutral'] as const;
export type Sentiment = (typeof SENTIMENTS)[number];

export function sentimentOf(probPos: number, { positive, negative }: Thresholds): Sentiment {
  return probPos >= positive ? 'positive' : probPos <= negative ? 'negative' : 'neutral';
}

/** A text to train or test a model on. */
export interface Example {
  label: Sentiment;
  text: string;
}
