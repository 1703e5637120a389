import { ALL_TIME, type Span } from '../model/period.js';
import type { Filter, Totals } from '../model/question.js';
import { snippetOf, type Found, type Hit, type Phrase, type SearchQuestion, type SearchQuestions } from '../model/search.js';
import type { Db } from './database.js';
import { where, type Clause } from './filter.js';
import { countUnindexed } from './search-index.js';

const ORDERS: Record<SearchQuestion['order'], string> = { newest: 'time DESC, id DESC', oldest: 'time NULLS LAST, id', best: 'score, time DESC, id DESC' };

/** A term holds no quote, so nothing that was typed can be read as FTS5's own syntax. */
const matchOf = (phrases: Phrase[]): string => phrases.map(({ terms, prefix }) => `"${terms.join(' ')}"${prefix ? '*' : ''}`).join(' ');

/** FROM and WHERE for the matching `posts p`. One that has changed since it was indexed is left out until it is indexed again. */
function matches(phrases: Phrase[], filter: Filter): Clause {
  const { sql, values } = where(filter);
  // A document with no date is in every span, where those count.
  const kept = filter.undated ? sql.replace(/p\.time (?=>= @start|< @end)/g, 'coalesce(p.time, @start) ') : sql;
  return {
    sql: `FROM search CROSS JOIN posts p ON p.id = search.rowid WHERE search MATCH @match AND p.id NOT IN (SELECT id FROM stale_search) AND ${kept}`,
    values: { ...values, match: matchOf(phrases) },
  };
}

function search(db: Db, { phrases, filter, order, limit }: SearchQuestion): Found {
  const { sql, values } = matches(phrases, filter);
  const { first, last, ...totals } = db.one<Totals & Record<'first' | 'last', number | null>>(
    `SELECT count(*) AS posts, count(DISTINCT p.author_id) AS authors, count(DISTINCT p.topic_id) AS topics, min(p.time) AS first, max(p.time) AS last ${sql}`,
    values,
  );
  const rows = db.iterate<Omit<Hit, 'snippet'> & { text: string }>(
    `WITH hits AS MATERIALIZED (SELECT p.id AS id, p.time AS time, ${order === 'best' ? 'bm25(search)' : '0'} AS score ${sql} ORDER BY ${ORDERS[order]} LIMIT @limit)
     SELECT s.name AS source, p.time, a.name AS author, t.title AS topic, f.name AS forum, p.text, coalesce(p.url, t.url) AS url
     FROM hits h CROSS JOIN posts p ON p.id = h.id JOIN sources s ON s.id = p.source_id LEFT JOIN authors a ON a.id = p.author_id
       LEFT JOIN topics t ON t.id = p.topic_id LEFT JOIN forums f ON f.id = p.forum_id
     ORDER BY ${ORDERS[order].replace(/\b(score|time|id)\b/g, 'h.$1')}`,
    { ...values, limit: Number.isFinite(limit) ? limit : -1 },
  );
  const hits = Array.from(rows, ({ text, ...hit }) => ({ ...hit, snippet: snippetOf(text, phrases) }));
  return { ...totals, hits, extent: first === null || last === null ? undefined : { start: first, end: last + 1 } };
}

function mentions(db: Db, phrases: Phrase[], filter: Filter, spans: Span[]): number[] {
  const { sql, values } = matches(phrases, { ...filter, undated: false });
  const counts = spans.map(() => 0);
  let at = 0;
  for (const { time } of db.iterate<{ time: number }>(`SELECT p.time ${sql} ORDER BY p.time`, values)) {
    while (time >= (spans[at] ?? ALL_TIME).end) at++;
    if (time >= (spans[at]?.start ?? Infinity)) counts[at] = (counts[at] ?? 0) + 1;
  }
  return counts;
}

export function searchQueries(db: Db): SearchQuestions {
  return {
    search: async (question) => search(db, question),
    mentions: async (phrases, filter, spans) => mentions(db, phrases, filter, spans),
    unindexed: async () => countUnindexed(db),
  };
}
