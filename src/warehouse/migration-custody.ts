export const CUSTODY_MIGRATION = `
  CREATE TABLE forgotten_names (
    id INTEGER PRIMARY KEY,
    source_id INTEGER REFERENCES sources,
    digest TEXT NOT NULL,
    words_digest TEXT NOT NULL,
    words_length INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE forgotten_keys (
    source_id INTEGER NOT NULL REFERENCES sources,
    digest TEXT NOT NULL,
    PRIMARY KEY (source_id, digest)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE spent_post_id (id INTEGER NOT NULL) STRICT;
  INSERT INTO spent_post_id VALUES (0);

  CREATE TABLE followed_sources (
    name TEXT PRIMARY KEY,
    keys TEXT NOT NULL,
    origin TEXT NOT NULL,
    active INTEGER NOT NULL
  ) STRICT;
`;
