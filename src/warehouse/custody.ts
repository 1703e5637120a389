import type { Custody } from '../model/custody.js';
import { fold } from '../model/text.js';
import type { Db } from './database.js';
import { followedSources } from './followed.js';
import { forget } from './forget.js';
import { Forgotten } from './forgotten.js';

export function sqliteCustody(db: Db): Custody {
  return {
    followedSources: async () => followedSources(db).filter(({ active }) => active),

    async membersLike(name, source) {
      return db.all(
        'SELECT s.name AS source, a.name FROM authors a JOIN sources s ON s.id = a.source_id WHERE a.folded = @name AND coalesce(s.name = @source, true) ORDER BY 1, 2',
        { name: fold(name), source: source ?? null },
      );
    },

    async isForgotten(name, source) {
      const sources = db.all<{ id: number }>('SELECT id FROM sources WHERE coalesce(name = ?, true)', source ?? null);
      return sources.some(({ id }) => new Forgotten(db, id).hasName(name));
    },

    forget: (members, source) => forget(db, members, source === undefined),
  };
}
