import { NAME_KINDS, type Filter, type NameKind } from '../model/question.js';
import { fold } from '../model/text.js';

const hasTag = (column: string): string => `EXISTS (SELECT 1 FROM json_each(${column}) WHERE fold(value) = @tag)`;

const CONDITIONS: Record<NameKind, string> = {
  // The plus keeps SQLite on the time index, which covers these columns.
  source: '+p.source_id IN (SELECT id FROM sources WHERE fold(name) = @source)',
  forum: '+p.forum_id IN (SELECT id FROM forums WHERE folded = @forum)',
  user: '+p.author_id IN (SELECT id FROM authors WHERE folded = @user)',
  lang: 'lower(p.lang) = @lang',
  tag: `(${hasTag('p.tags')} OR +p.topic_id IN (SELECT tagged.id FROM topics tagged WHERE ${hasTag('tagged.tags')}))`,
};

/** The WHERE clause over `posts p` for a filter. What users typed is only ever in `values`. */
export function where(filter: Filter): { sql: string; values: Record<string, string | number> } {
  const conditions = ['p.time >= @start', 'p.time < @end', 'p.deleted_at IS NULL'];
  const values: Record<string, string | number> = { start: filter.span.start, end: filter.span.end };
  for (const kind of NAME_KINDS) {
    const name = filter[kind];
    if (name === undefined) continue;
    conditions.push(CONDITIONS[kind]);
    values[kind] = fold(name);
  }
  return { sql: conditions.join(' AND '), values };
}
