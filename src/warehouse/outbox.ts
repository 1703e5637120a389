import type { Notice } from '../model/alert.js';
import type { Outbox, OutboxEntry, Queued } from '../model/delivery.js';
import { DAY } from '../model/time.js';
import type { Db } from './database.js';

/** The caller holds the transaction. */
export function enqueue(db: Db, schedule: string, { slot, to, dueAt, notice }: Queued): void {
  db.run('INSERT OR IGNORE INTO outbox (schedule, slot, destination, due_at, notice) VALUES (?, ?, ?, ?, ?)', schedule, slot, to, dueAt, JSON.stringify(notice));
}

export function sqliteOutbox(db: Db): Outbox {
  const write = async (sql: string, ...values: unknown[]): Promise<void> => db.durably(() => db.run(sql, ...values));
  return {
    async register(schedules, now) {
      db.durably(() => {
        db.run('DELETE FROM schedules WHERE subscription_id IS NULL AND key NOT IN (SELECT value FROM json_each(?))', JSON.stringify(schedules));
        for (const key of schedules) db.run('INSERT OR IGNORE INTO schedules (key, since) VALUES (?, ?)', key, now);
      });
      return Object.fromEntries(db.all<{ key: string; since: number }>('SELECT key, since FROM schedules').map((row) => [row.key, row.since]));
    },
    // A slot far in the future was recorded under a wrong clock, and must not silence the schedule until then.
    record: (entry, now) =>
      write(
        `INSERT OR IGNORE INTO outbox (schedule, slot, destination, due_at) SELECT @schedule, @slot, @to, @dueAt
         WHERE NOT EXISTS (SELECT 1 FROM outbox WHERE schedule = @schedule AND slot > @slot AND due_at < @horizon)`,
        { ...entry, horizon: now + DAY },
      ),
    enqueue: async (schedule, message) => db.durably(() => enqueue(db, schedule, message)),
    async pending(schedule) {
      const rows = db.all<Omit<OutboxEntry, 'notice'> & { notice: string | null }>(
        `SELECT id, schedule || ' ' || slot AS key, due_at AS dueAt, checkpoint, notice,
           (SELECT due_at FROM outbox earlier WHERE earlier.schedule = o.schedule AND earlier.slot < o.slot ORDER BY earlier.slot DESC LIMIT 1) AS previousDueAt
         FROM outbox o WHERE schedule = ? AND delivered_at IS NULL ORDER BY id`,
        schedule,
      );
      return rows.map(({ notice, ...entry }) => ({ ...entry, notice: notice === null ? undefined : (JSON.parse(notice) as Notice) }));
    },
    saveCheckpoint: (id, checkpoint) => write('UPDATE outbox SET checkpoint = ? WHERE id = ?', checkpoint, id),
    markFailed: (id, error) => write('UPDATE outbox SET attempts = attempts + 1, error = ? WHERE id = ?', error, id),
    markDelivered: (id, now, refusal) =>
      write(
        "UPDATE outbox SET attempts = attempts + 1, checkpoint = NULL, notice = NULL, delivered_at = @now, error = @refusal, outcome = iif(@refusal IS NULL, NULL, 'refused') WHERE id = @id",
        { id, now, refusal: refusal ?? null },
      ),
    markVoid: (id, now) => write("UPDATE outbox SET checkpoint = NULL, notice = NULL, delivered_at = ?, outcome = 'void' WHERE id = ?", now, id),
  };
}
