export interface Custody {
  /** The sources that were added from chat. */
  followedSources(): Promise<{ name: string }[]>;
}
