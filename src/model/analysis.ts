/** One kind of analysis, which follows what has been stored. Its steps are short, and each commits with its progress. */
export interface Stage {
  /** Quick, since it is asked before every report that needs the results. */
  isBehind(): boolean;
  /** Does some of the work. The caller holds the analysis lock. */
  step(): void | Promise<void>;
  /** For a progress line, such as "scoring posts: 12,000 left". */
  describe(): string;
}

/** A loop that the config names. In a pattern, `*` stands for any text. */
export interface KnownLoop {
  name: string;
  patterns: string[];
}
