import { writeBatch } from '../../src/warehouse/batch.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { analysed } from './analysed.js';

/** A topic from lines such as `2024-05-01T10:00Z ann`. A line with no name is a post with no author, and one that ends in ` x` is deleted. */
export function thread(id, title, lines, rest = {}) {
  const posts = lines.map((line) => line.split(' ')).map(([at, by, deleted]) => ({ at, by, deleted: deleted === 'x' }));
  return { id, title, posts, ...rest };
}

/** As `analysed`, with ways to change a source afterwards. */
export function community(sources, config) {
  const site = analysed(sources, config);
  const idOf = (name) => site.db.one('SELECT id FROM sources WHERE name = ?', name).id;
  return {
    ...site,
    write: (batch, at, name = 'main') => writeBatch(site.db, idOf(name), batch, { now: Date.parse(at) }),
    collectedFrom: (at, name = 'main') => new SourceStore(site.db, { name }).update({ cutoff: Date.parse(at), completeFrom: Date.parse(at) }),
  };
}

export const rowsOf = ({ sections }) => sections.flatMap(({ rows = [] }) => rows.map(({ label, value }) => `${label}: ${value}`));
