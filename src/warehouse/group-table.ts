import { reads, type Origin } from '../model/attribute.js';
import type { Group } from '../model/measure.js';
import type { GroupQuestion } from '../model/question.js';
import type { Db } from './database.js';
import type { Tally } from './tally.js';
import { tagsIn, valueOf } from './values.js';

export type Tallied = Group & { panes: Map<number, Tally> };

/** For each level of a cube, which attributes it keeps. Authors, forums and topics are never added up over sources. */
function levelsOf({ by, totals }: GroupQuestion): boolean[][] {
  if (!totals) return [by.map(() => true)];
  const levels = by.reduce<boolean[][]>((shorter) => shorter.flatMap((kept) => [[...kept, true], [...kept, false]]), [[]]);
  const source = by.findIndex((attribute) => reads(attribute, 'source'));
  const owned = by.map(({ origins }) => [...origins.values()].some(({ role, joined }) => !joined && (role === 'author' || role === 'forum' || role === 'topic')));
  return levels.filter((kept) => source < 0 || kept[source] || !kept.some((isKept, index) => isKept && owned[index]));
}

/** The groups of one question, made as posts call for them. */
export class GroupTable {
  readonly groups = new Map<string, Tallied>();
  private readonly levels: boolean[][];

  constructor(private readonly db: Db, private readonly question: GroupQuestion) {
    this.levels = levelsOf(question);
  }

  /** Every group, subtotals included, of the posts that hold `stored` at these origins. Each comes once, however many tags lead to it. */
  groupsOf(origins: (Origin | undefined)[], stored: unknown[]): Tallied[] {
    if (origins.some((origin, index) => origin?.role === 'author' && stored[index] === null)) return [];
    const tagsAt = origins.findIndex((origin) => origin?.role === 'tag');
    const found = new Set<Tallied>();
    for (const tag of tagsAt < 0 ? [null] : tagsIn(stored[tagsAt])) {
      const values = origins.map((origin, index) => (origin ? valueOf(this.db, origin, origin.role === 'tag' ? tag : stored[index]) : null));
      for (const kept of this.levels) {
        const topicAt = origins.findIndex((origin, index) => kept[index] && index === this.question.topicAt && origin?.role === 'topic');
        found.add(this.group(values.map((value, index) => (kept[index] ? value : undefined)), stored[topicAt] ?? null));
      }
    }
    return [...found];
  }

  private group(cells: Group['cells'], topicId: unknown): Tallied {
    const key = JSON.stringify([topicId, cells.map((cell) => (cell === undefined ? 0 : cell === null ? null : String(cell)))]);
    let group = this.groups.get(key);
    if (!group) {
      const topic = topicId === null ? undefined : this.db.get<Group['topic']>('SELECT f.name AS forum, t.url FROM topics t LEFT JOIN forums f ON f.id = t.forum_id WHERE t.id = ?', topicId);
      this.groups.set(key, (group = { cells, topic, panes: new Map() }));
    }
    return group;
  }
}
