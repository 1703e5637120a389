import type { HealthQuestions } from '../model/health.js';
import type { Db } from './database.js';

export function healthQueries(db: Db): HealthQuestions {
  void db;
  return {};
}
