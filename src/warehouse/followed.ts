import type { FollowRequest } from '../model/custody.js';
import type { FollowOrigin } from '../model/source.js';
import type { Db } from './database.js';

export interface Followed {
  name: string;
  keys: Omit<FollowRequest, 'name'>;
  origin: FollowOrigin;
  /** One that was unfollowed stays listed, so that its stored address is never taken for one that the operator gave. */
  active: boolean;
}

/** In the order that they were added. */
export function followedSources(db: Db): Followed[] {
  const rows = db.all<Pick<Followed, 'name' | 'origin'> & { keys: string; active: number }>('SELECT name, keys, origin, active FROM followed_sources ORDER BY rowid');
  return rows.map(({ keys, active, ...row }) => ({ ...row, keys: JSON.parse(keys) as Followed['keys'], active: active === 1 }));
}

export function addFollowed(db: Db, { name, keys, origin }: Omit<Followed, 'active'>): void {
  db.run('INSERT OR REPLACE INTO followed_sources VALUES (?, ?, ?, 1)', name, JSON.stringify(keys), origin);
}

export function endFollowed(db: Db, name: string): void {
  db.run('UPDATE followed_sources SET active = 0 WHERE name = ?', name);
}
