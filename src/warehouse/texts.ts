import type { PostText } from '../model/findings.js';
import type { Filter } from '../model/question.js';
import type { Db } from './database.js';
import { where } from './filter.js';

const LONGEST_TEXT = 4000;
/** Multiples of the golden ratio spread evenly over any run of ids, with no stride for a pattern in the data to follow. */
const SPREAD = '(p.id % 2147483648 * 2654435761 % 4294967296) / 4294967296.0';

export function sampleTexts(db: Db, filter: Filter, most: number): { posts: PostText[]; total: number } {
  const { sql, values } = where(filter);
  const { total } = db.one<{ total: number }>(`SELECT count(*) AS total FROM posts p INDEXED BY posts_by_time WHERE ${sql}`, values);
  const rows = db.all<Omit<PostText, 'code'> & { code: string | null }>(
    `SELECT p.time, p.author_id AS author, p.topic_id AS topic, iif(t.time = p.time, t.title, NULL) AS title,
       substr(p.text, 1, ${LONGEST_TEXT}) AS text, p.code, coalesce(p.url, t.url) AS url
     FROM posts p INDEXED BY posts_by_time LEFT JOIN topics t ON t.id = p.topic_id WHERE ${SPREAD} < @share AND ${sql} ORDER BY p.time`,
    { ...values, share: most / Math.max(total, 1) },
  );
  return { posts: rows.map((row) => ({ ...row, code: JSON.parse(row.code ?? '[]') as PostText['code'] })), total };
}
