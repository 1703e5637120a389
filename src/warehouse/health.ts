import type { HealthQuestions } from '../model/health.js';
import type { IdCounts } from './blocks/id-counts.js';
import { changesIn } from './change-log.js';
import type { Db } from './database.js';
import { hoursOfWeek } from './hours.js';
import { cohorts, newMembers } from './newcomers.js';
import { postsWith } from './post-table.js';
import { findTopics, topicCard, topicPosts } from './topic-cards.js';
import { newTopics, waits } from './waits.js';

export function healthQueries(db: Db, counts: IdCounts): HealthQuestions {
  return {
    hoursOfWeek: async (filter, zone) => hoursOfWeek(db, filter, zone),
    newTopics: async (filter) => newTopics(db, filter),
    newMembers: async (filter) => newMembers(db, filter, counts),
    cohorts: async (filter, spans, count) => cohorts(db, filter, spans, count, counts),
    waits: async (filter, ignored) => waits(db, filter, ignored),
    topicCards: async (ids) => ids.flatMap((id) => topicCard(db, id) ?? []),
    findTopics: async (text, filter, limit) => findTopics(db, text, filter, limit),
    topicPosts: async (id, filter) => topicPosts(db, id, filter),
    changes: async ({ filter, kinds, limit }) => changesIn(db, filter, kinds, limit),
    postsWith: async (question) => postsWith(db, question),
  };
}
