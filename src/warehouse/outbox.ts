import type { Outbox, OutboxEntry } from '../model/delivery.js';
import { DAY } from '../model/time.js';
import type { Db } from './database.js';

export function sqliteOutbox(db: Db): Outbox {
  const write = async (sql: string, ...values: unknown[]): Promise<void> => db.durably(() => db.run(sql, ...values));
  return {
    async register(schedules, now) {
      db.durably(() => {
        db.run('DELETE FROM schedules WHERE key NOT IN (SELECT value FROM json_each(?))', JSON.stringify(schedules));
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
    async pending(schedule) {
      return db.all<OutboxEntry>(
        `SELECT id, schedule || ' ' || slot AS key, due_at AS dueAt, checkpoint
         FROM outbox WHERE schedule = ? AND delivered_at IS NULL ORDER BY id`,
        schedule,
      );
    },
    saveCheckpoint: (id, checkpoint) => write('UPDATE outbox SET checkpoint = ? WHERE id = ?', checkpoint, id),
    markFailed: (id, error) => write('UPDATE outbox SET attempts = attempts + 1, error = ? WHERE id = ?', error, id),
    markDelivered: (id, now) => write('UPDATE outbox SET attempts = attempts + 1, checkpoint = NULL, delivered_at = ? WHERE id = ?', now, id),
  };
}
