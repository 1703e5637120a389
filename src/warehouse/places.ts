import type { Place, Role } from '../model/attribute.js';

/** The language that the source gives `posts p`, or else the one that analysis found. */
export const POST_LANG = 'coalesce(p.lang, (SELECT lang FROM scores WHERE post_id = p.id))';

/** Takes a value, and gives the parameter that stands for it in SQL. */
export type Bind = (value: string | number) => string;

export function binder(values: Record<string, string | number>, prefix: string): Bind {
  let count = 0;
  return (value) => {
    const name = `${prefix}${count++}`;
    values[name] = value;
    return `@${name}`;
  };
}

/** The roles whose names are in a table of their own. */
export const NAMED = {
  author: { table: 'authors', name: 'name', folded: 'folded' },
  forum: { table: 'forums', name: 'name', folded: 'folded' },
  topic: { table: 'topics', name: "coalesce(nullif(title, ''), '#' || key)", folded: "coalesce(nullif(folded, ''), '#' || lower(key))" },
  source: { table: 'sources', name: 'name', folded: 'fold(name)' },
} as const;
export type NamedRole = keyof typeof NAMED;

export function isNamed(role: Role | undefined): role is NamedRole {
  return role !== undefined && role in NAMED;
}

const COLUMNS: Record<Role, string> = {
  author: 'p.author_id',
  forum: 'p.forum_id',
  topic: 'p.topic_id',
  source: 'p.source_id',
  lang: `lower(${POST_LANG})`,
  tag: 'json_array(json(p.tags), json((SELECT tags FROM topics WHERE id = p.topic_id)))',
  id: 'p.key',
  topic_id: '(SELECT key FROM topics WHERE id = p.topic_id)',
  time: 'p.time',
  text: 'p.text',
  url: 'p.url',
};

const jsonPath = (path: string[]): string => `$${path.map((key) => `.${JSON.stringify(key)}`).join('')}`;

/** What `posts p` holds there: a row's id for a named role, lists for tags, and JSON for a field. */
export function storedAt(place: Place, bind: Bind): string {
  return place.role ? COLUMNS[place.role] : `p.fields -> ${bind(jsonPath(place.path))}`;
}

/** The same as text, or NULL. Not for tags or named roles. */
export function textAt(place: Place, bind: Bind): string {
  if (place.role) return `nullif(CAST(${COLUMNS[place.role]} AS TEXT), '')`;
  const path = bind(jsonPath(place.path));
  // `->>` would turn true into 1, and print a number in its own way.
  return `CASE json_type(p.fields, ${path}) WHEN 'text' THEN nullif(p.fields ->> ${path}, '') WHEN 'null' THEN NULL ELSE p.fields -> ${path} END`;
}
