export const SEARCH_MIGRATION = `
  CREATE VIRTUAL TABLE search USING fts5 (terms, content = '', tokenize = "ascii tokenchars '+#'");
  INSERT INTO search (search, rank) VALUES ('secure-delete', 1);

  CREATE TABLE stale_search (id INTEGER PRIMARY KEY, indexed_text TEXT) STRICT;
  CREATE TRIGGER post_needs_indexing AFTER UPDATE OF text, deleted_at ON posts
  WHEN iif(new.deleted_at IS NULL, new.text, NULL) IS NOT iif(old.deleted_at IS NULL, old.text, NULL)
    AND old.id <= (SELECT value ->> 'upTo' FROM analysis_state WHERE key = 'search')
  BEGIN
    INSERT INTO stale_search VALUES (old.id, iif(old.deleted_at IS NULL, old.text, NULL)) ON CONFLICT DO NOTHING;
  END;
`;
