import type { Cohort } from '../model/health.js';
import { ALL_TIME, type Span } from '../model/period.js';
import type { Filter } from '../model/question.js';
import type { IdCounts } from './blocks/id-counts.js';
import { countBy } from './blocks/read.js';
import type { Db } from './database.js';
import { RowSet } from './row-set.js';

function membersIn(db: Db, filter: Filter, span: Span, counts: IdCounts): Uint32Array {
  countBy(db, 'author', { ...filter, span, undated: false }, counts);
  return counts.ids();
}

function membersBefore(db: Db, filter: Filter, end: number, counts: IdCounts): RowSet {
  const members = new RowSet();
  for (const id of membersIn(db, filter, { start: ALL_TIME.start, end }, counts)) members.add(id);
  return members;
}

export function newMembers(db: Db, filter: Filter, counts: IdCounts): number {
  const old = membersBefore(db, filter, filter.span.start, counts);
  return membersIn(db, filter, filter.span, counts).filter((id) => !old.has(id)).length;
}

export function cohorts(db: Db, filter: Filter, spans: Span[], count: number, counts: IdCounts): Cohort[] {
  const old = membersBefore(db, filter, spans[0]?.start ?? ALL_TIME.start, counts);
  const cohortOf = new Map<number, Cohort>();
  const found: Cohort[] = [];
  for (const [at, span] of spans.entries()) {
    const joining: Cohort = { at, members: spans.slice(at).map(() => 0) };
    for (const id of membersIn(db, filter, span, counts)) {
      if (at < count && !old.has(id) && !cohortOf.has(id)) cohortOf.set(id, joining);
      const cohort = cohortOf.get(id);
      if (cohort) cohort.members[at - cohort.at] = (cohort.members[at - cohort.at] ?? 0) + 1;
    }
    if (joining.members[0]) found.push(joining);
  }
  return found;
}
