import { expect, test } from 'vitest';
import { grouping, shape } from '../support/grouped.js';

const PI = ['Raspberry Pi build fails', 'Slow shadows on a Raspberry Pi', 'Raspberry Pi touch screen input', 'Cross-compiling for Raspberry Pi'];
const STARTER = ['Starter smells of acetone', 'Feeding a starter with rye', 'Pink streaks in my starter', 'Can a starter be frozen?'];

const labelsOf = ({ db }, ids) => ids.map((id) => db.one('SELECT label FROM subjects WHERE id = ?', id).label);

test('titles about one thing share a subject without being a loop, and its label is that thing', () => {
  const forum = grouping();
  const topics = forum.group([...PI, ...STARTER]);
  expect(shape(topics.map((topic) => topic.loop_id))).toBe('--------');
  expect(shape(topics.map((topic) => topic.subject_id))).toBe('aaaabbbb');
  expect(labelsOf(forum, [topics[0].subject_id, topics[4].subject_id])).toEqual([expect.stringMatching(/^raspberry pi\b/), expect.stringMatching(/^starter\b/)]);
});

test('a later topic joins the subject that is there, after a restart too', () => {
  const forum = grouping();
  const [{ subject_id: id }] = forum.group([...PI, ...STARTER]);
  forum.restart();
  expect(forum.group(['No sound on Raspberry Pi']).at(-1).subject_id).toBe(id);
});

test('the topics of a loop are in one subject, and every subject in use has a label', () => {
  const forum = grouping();
  for (const title of [...PI, ...STARTER, '???', 'My starter smells of acetone!', ...PI]) forum.group([title]);
  expect(forum.db.all('SELECT loop_id FROM groupings GROUP BY loop_id HAVING count(DISTINCT subject_id) > 1')).toEqual([]);
  expect(forum.db.one("SELECT count(*) AS topics, count(nullif(label, '')) AS labelled FROM groupings LEFT JOIN subjects ON id = subject_id")).toEqual({ topics: 14, labelled: 14 });
});
