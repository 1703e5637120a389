import { reads } from '../model/attribute.js';
import type { Analysed } from '../model/findings.js';
import type { Filter } from '../model/question.js';
import { ALL_TIME } from '../model/period.js';
import { readState } from './analysis-state.js';
import type { Db } from './database.js';
import { where, whereTopics, type Clause } from './filter.js';
import { POST_LANG } from './places.js';

/** Counts by id, so that it costs nothing once analysis has caught up. */
function countBehind(db: Db, stage: string, table: 'posts' | 'topics', { sql, values }: Clause): number {
  const upTo = readState<{ upTo?: number }>(db, stage)?.upTo ?? 0;
  const row = table === 'posts' ? 'p' : 't';
  const count = (ids: string): string => `(SELECT count(*) FROM ${table} ${row} NOT INDEXED WHERE ${ids} AND ${sql})`;
  return db.one<{ behind: number }>(
    `SELECT ${count(`${row}.id > @upTo`)} + ${count(`${row}.id IN (SELECT id FROM stale_${table} WHERE id <= @upTo)`)} AS behind`,
    { ...values, upTo },
  ).behind;
}

export function backlog(db: Db, of: Analysed, filter: Filter): number {
  if (of === 'groups') {
    // A topic of any date or forum may turn another into a loop.
    const { sql, values } = whereTopics({ source: filter.source, span: ALL_TIME, undated: true });
    return countBehind(db, 'topics', 'topics', { sql: `t.title IS NOT NULL AND ${sql}`, values });
  }
  // A post whose language is not known yet may turn out to be in the one asked for.
  const { sql, values } = where({ ...filter, lang: undefined, conditions: filter.conditions?.filter(({ attribute }) => !reads(attribute, 'lang')) });
  const lang = of === 'languages' ? `AND ${POST_LANG} IS NULL` : filter.lang === undefined ? '' : `AND coalesce(lower(${POST_LANG}), @lang) = @lang`;
  return countBehind(db, 'sentiment', 'posts', { sql: `${sql} AND p.text != '' ${lang}`, values: { ...values, lang: filter.lang?.toLowerCase() ?? '' } });
}
