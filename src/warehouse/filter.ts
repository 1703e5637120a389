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

/** What users typed is only ever in `values`. */
export interface Clause {
  sql: string;
  values: Record<string, string | number>;
}

function conditions(filter: Filter, time: string): Clause {
  const parts = [time, 'p.deleted_at IS NULL'];
  const values: Clause['values'] = { start: filter.span.start, end: filter.span.end };
  for (const kind of NAME_KINDS) {
    const name = filter[kind];
    if (name === undefined) continue;
    parts.push(CONDITIONS[kind]);
    values[kind] = fold(name);
  }
  return { sql: parts.join(' AND '), values };
}

/** The WHERE clause over `posts p` for a filter's dated posts. */
export function where(filter: Filter): Clause {
  return conditions(filter, 'p.time >= @start AND p.time < @end');
}

/** A SELECT of some columns of every matching post. Undated ones get a range of their own, since an OR could scan the whole index. */
export function matching(filter: Filter, columns: string): Clause {
  const dated = where(filter);
  const ranges = filter.undated ? [dated, conditions(filter, 'p.time IS NULL')] : [dated];
  return { sql: ranges.map(({ sql }) => `SELECT ${columns} FROM posts p INDEXED BY posts_by_time WHERE ${sql}`).join(' UNION ALL '), values: dated.values };
}
