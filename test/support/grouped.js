import { GroupingStage } from '../../src/collect/grouping.ts';
import { writeBatch } from '../../src/warehouse/batch.ts';
import { SourceStore } from '../../src/warehouse/source-store.ts';
import { newWarehouse } from './warehouse.js';

/** A warehouse to store topics in and group them. A topic is a title, or `{ id, title, text, source }`. */
export function grouping() {
  const stored = newWarehouse();
  const { db } = stored;
  let count = 0;
  let stage = new GroupingStage(db, []);

  function store(topics) {
    db.transaction(() => {
      for (const topic of topics) {
        const { id = String(++count), title, text = '', source = 'forum' } = typeof topic === 'string' ? { title: topic } : topic;
        new SourceStore(db, { name: source });
        const post = { id: `${id}.0`, topicId: id, time: Number(id) * 1000, author: 'ann', text, opening: true };
        writeBatch(db, db.one('SELECT id FROM sources WHERE name = ?', source).id, { topics: [{ id, title }], posts: [post] }, { now: 0 });
      }
    });
  }

  /** Gives every topic as it is exported, in the order of storing. */
  function group(topics = []) {
    store(topics);
    while (stage.isBehind()) stage.step();
    return stored.topics().sort((a, b) => a.topic_id - b.topic_id);
  }

  return { ...stored, store, group, loops: (topics) => group(topics).map((topic) => topic.loop_id), restart: (known = []) => void (stage = new GroupingStage(db, known)) };
}

/** Ids as letters in order of appearance, and a dash for none: "aab-b". */
export function shape(ids) {
  const seen = [...new Set(ids.filter((id) => id !== null))];
  return ids.map((id) => (id === null ? '-' : String.fromCharCode(97 + seen.indexOf(id)))).join('');
}
