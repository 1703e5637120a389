import type { Change, ChangeKind } from '../model/health.js';
import type { Filter } from '../model/question.js';
import { DAY } from '../model/time.js';
import type { Db } from './database.js';
import { apartFromTime } from './filter.js';

/** Such posts are not listed one by one. A crawl may miss them a little before it misses their topic. */
const WENT_WITH_TOPIC = `c.kind = 'post_deleted' AND abs(t.deleted_at - c.time) < ${DAY} AND t.id IN (SELECT topic_id FROM changes WHERE kind = 'topic_deleted')`;

/** What was taken down is not shown again. */
const unlessDeleted = (column: string): string => `iif(p.deleted_at IS NULL, ${column}, NULL)`;

export function changesIn(db: Db, filter: Filter, kinds: readonly ChangeKind[], limit: number): { newest: Change[]; all: Pick<Change, 'time' | 'kind'>[] } {
  const [post, topic] = [apartFromTime(filter, 'post'), apartFromTime(filter, 'topic')];
  const found = `FROM changes c LEFT JOIN topics t ON t.id = c.topic_id LEFT JOIN posts p ON p.id = c.post_id
    WHERE c.time >= @start AND c.time < @end AND c.kind IN (SELECT value FROM json_each(@kinds))
      AND (${WENT_WITH_TOPIC}) IS NOT TRUE AND iif(c.post_id IS NULL, ${topic.sql}, ${post.sql})`;
  const values = { ...post.values, kinds: JSON.stringify(kinds), limit };
  return {
    newest: db.all<Change>(
      `SELECT (SELECT name FROM sources WHERE id = coalesce(p.source_id, t.source_id)) AS source, c.time, c.kind, coalesce(nullif(t.title, ''), '#' || t.key) AS topic,
         (SELECT name FROM authors WHERE id = iif(c.post_id IS NULL, t.author_id, p.author_id)) AS author,
         iif(c.kind = 'topic_deleted', t.title, ${unlessDeleted('c.before')}) AS before, ${unlessDeleted('c.after')} AS after, coalesce(p.url, t.url) AS url
       ${found} ORDER BY c.time DESC, c.id DESC LIMIT @limit`,
      values,
    ),
    all: db.all(`SELECT c.time, c.kind ${found} ORDER BY c.time`, values),
  };
}
