import type { Cohort } from '../model/health.js';
import { ALL_TIME, type Span } from '../model/period.js';
import type { Filter } from '../model/question.js';
import type { Db } from './database.js';
import { where } from './filter.js';

function membersIn(db: Db, filter: Filter, span: Span): number[] {
  const { sql, values } = where({ ...filter, span });
  const { ids } = db.one<{ ids: string }>(`SELECT json_group_array(DISTINCT p.author_id) AS ids FROM posts p INDEXED BY posts_by_time WHERE +p.author_id IS NOT NULL AND ${sql}`, values);
  return JSON.parse(ids) as number[];
}

function membersBefore(db: Db, filter: Filter, end: number): Set<number> {
  return new Set(membersIn(db, filter, { start: ALL_TIME.start, end }));
}

export function newMembers(db: Db, filter: Filter): number {
  const old = membersBefore(db, filter, filter.span.start);
  return membersIn(db, filter, filter.span).filter((id) => !old.has(id)).length;
}

export function cohorts(db: Db, filter: Filter, spans: Span[], count: number): Cohort[] {
  const old = membersBefore(db, filter, spans[0]?.start ?? ALL_TIME.start);
  const cohortOf = new Map<number, Cohort>();
  const found: Cohort[] = [];
  for (const [at, span] of spans.entries()) {
    const joining: Cohort = { at, members: spans.slice(at).map(() => 0) };
    for (const id of membersIn(db, filter, span)) {
      if (at < count && !old.has(id) && !cohortOf.has(id)) cohortOf.set(id, joining);
      const cohort = cohortOf.get(id);
      if (cohort) cohort.members[at - cohort.at] = (cohort.members[at - cohort.at] ?? 0) + 1;
    }
    if (joining.members[0]) found.push(joining);
  }
  return found;
}
