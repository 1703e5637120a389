/** A post is positive from `positive` on, and negative up to `negative`. */
export interface Thresholds {
  positive: number;
  negative: number;
}

export const DEFAULT_THRESHOLDS: Thresholds = { positive: 0.55, negative: 0.45 };

export type Sentiment = 'positive' | 'negative' | 'neutral';

export function sentimentOf(probPos: number, { positive, negative }: Thresholds): Sentiment {
  return probPos >= positive ? 'positive' : probPos <= negative ? 'negative' : 'neutral';
}
