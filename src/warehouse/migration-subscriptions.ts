export const SUBSCRIPTIONS_MIGRATION = `
  CREATE TABLE subscriptions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    destination TEXT NOT NULL,
    plan TEXT NOT NULL,
    UNIQUE (destination, plan)
  ) STRICT;

  ALTER TABLE schedules ADD COLUMN subscription_id INTEGER REFERENCES subscriptions;
  ALTER TABLE schedules ADD COLUMN state TEXT;
  ALTER TABLE outbox ADD COLUMN notice TEXT;
  ALTER TABLE outbox ADD COLUMN outcome TEXT;

  ALTER TABLE runs ADD COLUMN after_post_id INTEGER;
  ALTER TABLE runs ADD COLUMN last_post_id INTEGER;
  CREATE INDEX runs_by_posts ON runs (source_id, after_post_id) WHERE after_post_id IS NOT NULL;
  CREATE TRIGGER run_begins AFTER INSERT ON runs WHEN new.trigger != 'import'
  BEGIN
    UPDATE runs SET after_post_id = coalesce((SELECT max(id) FROM posts), 0) WHERE id = new.id;
  END;
  CREATE TRIGGER run_ends AFTER UPDATE OF outcome ON runs WHEN new.outcome IS NOT NULL AND old.outcome IS NULL
  BEGIN
    UPDATE runs SET last_post_id = coalesce((SELECT max(id) FROM posts), 0) WHERE id = new.id;
  END;
  `;
