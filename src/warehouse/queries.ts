import type { CountRow, ForumSeries, NameKind, Totals, UndeliveredDigest, Warehouse } from '../model/question.js';
import { sum } from '../model/numbers.js';
import { fold } from '../model/text.js';
import type { Db } from './database.js';
import { where } from './filter.js';
import { postRecords } from './records.js';
import { sourceStatuses } from './status.js';

const GROUPS = {
  author: { column: 'author_id', table: 'authors', name: 'g.name', url: 'NULL' },
  topic: { column: 'topic_id', table: 'topics', name: "coalesce(g.title, '#' || g.key)", url: 'g.url' },
} as const;

const tagsOf = (table: string): string => `SELECT source_id, value AS name, fold(value) AS folded FROM ${table}, json_each(tags) WHERE tags IS NOT NULL`;

const NAMES: Record<NameKind, string> = {
  source: 'SELECT id AS source_id, name, fold(name) AS folded FROM sources',
  forum: 'SELECT source_id, name, folded FROM forums',
  user: 'SELECT source_id, name, folded FROM authors',
  lang: 'SELECT source_id, lang AS name, lower(lang) AS folded FROM posts WHERE lang IS NOT NULL',
  tag: `${tagsOf('topics')} UNION ALL ${tagsOf('posts')}`,
};

const OF_SOURCE = '(@source IS NULL OR source_id IN (SELECT id FROM sources WHERE fold(name) = fold(@source)))';

/** Answers commands' questions from SQLite. */
export function sqliteWarehouse(db: Db, now: () => number = Date.now): Warehouse {
  return {
    async sources() {
      return sourceStatuses(db, now());
    },

    async names(kind, source) {
      const sql = `SELECT DISTINCT name FROM (${NAMES[kind]}) WHERE ${OF_SOURCE} ORDER BY folded, name`;
      return db.all<{ name: string }>(sql, { source: source ?? null }).map((row) => row.name);
    },

    async knows(kind, name, source) {
      const sql = `SELECT 1 FROM (${NAMES[kind]}) WHERE folded = @name AND ${OF_SOURCE} LIMIT 1`;
      return db.get(sql, { name: fold(name), source: source ?? null }) !== undefined;
    },

    async count({ by, filter, limit }) {
      const { column, table, name, url } = GROUPS[by];
      const { sql, values } = where(filter);
      return db.all<CountRow>(
        `SELECT ${name} AS name, s.name AS source, c.posts, ${url} AS url
         FROM (SELECT p.${column} AS id, count(*) AS posts FROM posts p INDEXED BY posts_by_time WHERE ${sql} GROUP BY 1) c
           JOIN ${table} g ON g.id = c.id JOIN sources s ON s.id = g.source_id
         ORDER BY c.posts DESC, g.folded, 1, s.name, g.id LIMIT @limit`,
        { ...values, limit: Number.isFinite(limit) ? limit : -1 },
      );
    },

    async totals(filter) {
      const { sql, values } = where(filter);
      return db.one<Totals>(
        `SELECT count(*) AS posts, count(DISTINCT author_id) AS authors, count(DISTINCT topic_id) AS topics FROM posts p WHERE ${sql}`,
        values,
      );
    },

    async extent(filter) {
      const { sql, values } = where(filter);
      const edge = (order: 'ASC' | 'DESC'): number | undefined =>
        db.get<{ time: number }>(`SELECT time FROM posts p WHERE ${sql} ORDER BY time ${order} LIMIT 1`, values)?.time;
      const [first, last] = [edge('ASC'), edge('DESC')];
      return first === undefined || last === undefined ? undefined : { start: first, end: last + 1 };
    },

    async series(filter, spans) {
      const { sql, values } = where(filter);
      const forums = new Map<number, ForumSeries>();
      for (const [index, span] of spans.entries()) {
        const rows = db.all<{ id: number; name: string | null; source: string; posts: number }>(
          `SELECT coalesce(f.id, -s.id) AS id, f.name, s.name AS source, c.posts
           FROM (SELECT source_id, forum_id, count(*) AS posts FROM posts p INDEXED BY posts_by_time WHERE ${sql} GROUP BY 1, 2) c
             LEFT JOIN forums f ON f.id = c.forum_id JOIN sources s ON s.id = c.source_id`,
          { ...values, start: Math.max(span.start, filter.span.start), end: Math.min(span.end, filter.span.end) },
        );
        for (const { id, name, source, posts } of rows) {
          const series = forums.get(id) ?? { name, source, counts: spans.map(() => 0) };
          series.counts[index] = posts;
          forums.set(id, series);
        }
      }
      const label = ({ name, source }: ForumSeries): string => `${fold(name ?? '')}\n${source}`;
      return [...forums.values()].sort((a, b) => sum(b.counts) - sum(a.counts) || (label(a) < label(b) ? -1 : 1));
    },

    async posts(filter, limit) {
      const { sql, values } = where(filter);
      return [...postRecords(db, `WHERE ${sql} ORDER BY p.time DESC LIMIT @limit`, { ...values, limit })];
    },

    async undelivered() {
      return db.all<UndeliveredDigest>(
        `SELECT destination AS "to", min(due_at) AS dueAt, error FROM outbox
         WHERE delivered_at IS NULL AND error IS NOT NULL AND schedule IN (SELECT key FROM schedules) GROUP BY destination`,
      );
    },
  };
}
