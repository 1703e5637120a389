import type { Filter, NameKind, Tagged, TagIndex, UndeliveredDigest, Warehouse } from '../model/question.js';
import { tagName } from '../model/question.js';
import { fold, oneLine, shorten } from '../model/text.js';
import { backlog } from './backlog.js';
import { IdCounts } from './blocks/id-counts.js';
import { breakdown, windows } from './breakdown.js';
import { countQueries } from './counts.js';
import type { Db } from './database.js';
import { diskUse } from './disk.js';
import { fieldNames, spellings } from './fields.js';
import { matching, where } from './filter.js';
import { healthQueries } from './health.js';
import { searchQueries } from './search.js';
import { sqliteCustody } from './custody.js';
import { sqliteSubscriptions } from './subscriptions.js';
import { moods } from './moods.js';
import { POST_LANG } from './places.js';
import { postRecords } from './records.js';
import { rejections } from './rejections.js';
import { sourceStatuses } from './status.js';
import { sampleTexts } from './texts.js';
import { groupTopics, loopTitles, topicGroups } from './topic-groups.js';

const tagsOf = (table: string): string => `SELECT source_id, value AS name, fold(value) AS folded FROM ${table}, json_each(tags) WHERE tags IS NOT NULL`;

const NAMES: Record<NameKind, string> = {
  source: 'SELECT id AS source_id, name, fold(name) AS folded FROM sources',
  forum: 'SELECT source_id, name, folded FROM forums',
  user: 'SELECT source_id, name, folded FROM authors',
  lang: `SELECT source_id, name, lower(name) AS folded FROM (SELECT source_id, ${POST_LANG} AS name FROM posts p) WHERE name IS NOT NULL`,
  tag: `${tagsOf('topics')} UNION ALL ${tagsOf('posts')}`,
};

const OF_SOURCE = '(@source IS NULL OR source_id IN (SELECT id FROM sources WHERE fold(name) = fold(@source)))';

const EXCERPT_LENGTH = 60;

/** A topic's row id or, negated, that of a post that is in no topic. */
type Holder = number;

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** SQLite lower-cases only ASCII, so tags are merged here. */
function holdersByTag(db: Db, filter: Filter): Map<string, Set<Holder>> {
  const { sql, values } = matching(filter, 'coalesce(p.topic_id, -p.id) AS holder, p.tags');
  const rows = db.iterate<{ holder: Holder; tag: string }>(
    `WITH found AS MATERIALIZED (SELECT DISTINCT holder, tags FROM (${sql}) WHERE holder > 0 OR tags IS NOT NULL)
     SELECT holder, CAST(value AS TEXT) AS tag FROM found, json_each(found.tags) WHERE value IS NOT NULL
     UNION ALL
     SELECT t.id, CAST(value AS TEXT) FROM topics t, json_each(t.tags) WHERE t.id IN (SELECT holder FROM found) AND value IS NOT NULL`,
    values,
  );
  const holders = new Map<string, Set<Holder>>();
  for (const { holder, tag } of rows) {
    const name = tagName(tag);
    if (name) holders.set(name, (holders.get(name) ?? new Set<Holder>()).add(holder));
  }
  return holders;
}

/** A post that is in no topic goes by its first words. */
function describe(db: Db, holder: Holder): Tagged {
  const [table, name] = holder > 0 ? ['topics', 'title'] : ['posts', 'text'];
  const { title, source, url } = db.one<Tagged>(
    `SELECT coalesce(nullif(h.${name}, ''), '#' || h.key) AS title, s.name AS source, h.url FROM ${table} h JOIN sources s ON s.id = h.source_id WHERE h.id = ?`,
    Math.abs(holder),
  );
  return { title: holder > 0 ? title : shorten(oneLine(title), EXCERPT_LENGTH), source, url };
}

function tagIndex(db: Db, filter: Filter, limit: number): TagIndex {
  let tags = [...holdersByTag(db, filter)]
    .map(([tag, holders]) => ({ tag, folded: fold(tag), holders: [...holders] }))
    .sort((a, b) => b.holders.length - a.holders.length || compare(a.folded, b.folded) || compare(a.tag, b.tag));
  if (filter.tag !== undefined) {
    // A filter ignores accents and the index does not, so the spelling that was typed comes first.
    const [exact, loose] = [tagName(filter.tag), fold(filter.tag)];
    const wanted = tags.find(({ tag }) => tag === exact) ?? tags.find(({ folded }) => folded === loose);
    tags = wanted ? [wanted] : [];
  }

  const described = new Map<Holder, { topic: Tagged; order: string }>();
  const lookUp = (holder: Holder): { topic: Tagged; order: string } => {
    let known = described.get(holder);
    if (!known) {
      const topic = describe(db, holder);
      described.set(holder, (known = { topic, order: [fold(topic.title), topic.source, topic.url].join('\n') }));
    }
    return known;
  };
  return {
    entries: tags.slice(0, limit).map(({ tag, holders }) => ({ tag, topics: holders.map(lookUp).sort((a, b) => compare(a.order, b.order)).map(({ topic }) => topic) })),
    tags: tags.length,
    tagged: new Set(tags.flatMap(({ holders }) => holders)).size,
  };
}

/** Answers commands' questions from SQLite. */
export function sqliteWarehouse(db: Db, now: () => number = Date.now): Warehouse {
  const counts = new IdCounts();
  return {
    ...countQueries(db, counts),
    ...healthQueries(db, counts),
    ...searchQueries(db),
    ...sqliteCustody(db),
    ...sqliteSubscriptions(db),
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

    async tagIndex(filter, limit) {
      return tagIndex(db, filter, limit);
    },

    async posts(filter, limit, thresholds) {
      const { sql, values } = where(filter);
      return [...postRecords(db, thresholds, `WHERE ${sql} ORDER BY p.time DESC LIMIT @limit`, { ...values, limit })];
    },

    groups: async ({ by, filter, atLeast }) => topicGroups(db, by, filter, atLeast),
    groupTopics: async ({ by, ids, filter }) => ids.map((id) => groupTopics(db, by, id, filter)),
    loopTitles: async (keys, filter) => loopTitles(db, keys, filter),
    texts: async (filter, most) => sampleTexts(db, filter, most),
    fieldNames: async (source, sought) => fieldNames(db, source, sought),
    spellings: async (source, place, keys) => spellings(db, source, place, keys),
    breakdown: async (question) => breakdown(db, question),
    windows: async (question, shape) => windows(db, question, shape),
    rejections: async (span, samples, source) => rejections(db, span, samples, source),
    moods: async (question) => moods(db, question),
    disk: async () => diskUse(db, now()),
    backlog: async (of, filter) => backlog(db, of, filter),

    async undelivered() {
      return db.all<UndeliveredDigest>(
        `SELECT destination AS "to", min(due_at) AS dueAt, error FROM outbox
         WHERE delivered_at IS NULL AND error IS NOT NULL AND schedule IN (SELECT key FROM schedules) GROUP BY destination`,
      );
    },
  };
}
