/** A table in a file, to join to posts. */
export interface LookupConfig {
  name: string;
  file: string;
  /** The file's column that is matched. */
  key: string;
  /** What of a post it is matched with: `author`, `topic`, `forum`, `lang`, `tag` or a field. */
  on: string;
  encoding?: string;
}
