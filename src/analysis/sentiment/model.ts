import type { WordList } from './word-list.js';

/** One logistic regression. A hashed feature's weight is its byte times `scale`. */
export interface Head {
  hashed: Int8Array;
  scale: number;
  tallies: number[];
}

export interface Model {
  lang: string;
  lists: WordList[];
  /**
   * `polarity` tells positive from negative. Sets that have neutral rows add `positive` and `negative`, each against the rest.
   * Where other sets have none, `twoLabel` tells how much a text reads like those.
   */
  heads: [polarity: Head, positive?: Head, negative?: Head, twoLabel?: Head];
}
