import type { SearchQuestions } from '../model/search.js';
import type { Db } from './database.js';

export function searchQueries(db: Db): SearchQuestions {
  void db;
  return {};
}
