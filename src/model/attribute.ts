/** What a post has besides its fields. */
export const ROLES = ['author', 'forum', 'topic', 'lang', 'tag', 'source', 'id', 'topic_id', 'time', 'text', 'url'] as const;
export type Role = (typeof ROLES)[number];

/** Booleans and nested objects are their JSON text. An empty text is no value. */
export type Value = string | number;

/** Where one source keeps something: in one of a post's own parts, or else at a path of keys in its fields. */
export type Place = { role: Role; path?: undefined } | { role?: undefined; path: string[] };

export type Origin = Place & {
  /** For a lookup's column: its cell for each stored value that has one. So a warehouse needs to know nothing of files or spellings. */
  joined?: ReadonlyMap<string, Value>;
};

/** Something to group by, filter on or measure. */
export interface Attribute {
  /** As it was typed. */
  name: string;
  /** By the name of the source. One that is left out has no such value. */
  origins: ReadonlyMap<string, Origin>;
}

/** Longest first, as they are looked for. */
export const OPERATORS = ['!=', '!~', '>=', '<=', '=', '~', '>', '<'] as const;
export type Operator = (typeof OPERATORS)[number];

/** `=` and `!=` with an empty value ask whether there is one. No other condition holds where there is none, except that a post lacks a tag. */
export interface Condition {
  attribute: Attribute;
  operator: Operator;
  value: string;
}

/** The names that one source's posts answer to. */
export interface FieldNames {
  /** The keys that its config maps to roles. */
  aliases: [name: string, role: Role][];
  paths: string[][];
}

export const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function reads({ origins }: Attribute, role: Role): boolean {
  return [...origins.values()].some((origin) => origin.role === role);
}
