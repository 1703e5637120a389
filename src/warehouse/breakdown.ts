import type { Origin } from '../model/attribute.js';
import type { Group, Grouped, Measure, Measured, Series, WindowShape } from '../model/measure.js';
import type { GroupQuestion } from '../model/question.js';
import type { Db } from './database.js';
import { matching } from './filter.js';
import { GroupTable, type Tallied } from './group-table.js';
import { binder, storedAt, type Bind } from './places.js';
import { slide, windowStarts } from './sliding.js';
import { addFigure, addTally, emptyTally, figureOf, measured, type Tally } from './tally.js';
import { tagsIn, valueOf, wordsIn } from './values.js';

/** Bounds the memory of a grouping in which a lookup turns many stored values into few. */
const MOST_REMEMBERED = 100_000;

interface Scanned {
  pane: number;
  /** JSON lists: what is stored for each attribute, and for each measure. */
  key: string;
  figures: string | null;
  posts: number;
}

/** Windows start at multiples of the slide, and all end equally far past one. */
function paneStart({ sizeMs, slideMs }: WindowShape, bind: Bind): string {
  const [every, end] = [bind(slideMs), bind(sizeMs % slideMs)];
  // SQLite's remainder of a time before 1970 is negative.
  const past = `((p.time % ${every} + ${every}) % ${every})`;
  return sizeMs % slideMs ? `p.time - ${past} + iif(${past} >= ${end}, ${end}, 0)` : `p.time - ${past}`;
}

function originOf({ of }: Measure, source: string): Origin | undefined {
  return of === 'words' ? { role: 'text' } : of?.origins.get(source);
}

/** SQLite groups the posts that are only counted. Numbers are added up here, where long integers and numbers in text stay exact. */
function scan(db: Db, { filter, by, measures }: GroupQuestion, source: string, shape?: WindowShape): Iterable<Scanned> {
  const own = {};
  const bind = binder(own, 'scan');
  const list = (origins: (Origin | undefined)[]): string => `json_array(${origins.map((origin) => (origin ? storedAt(origin, bind) : 'NULL')).join(', ')})`;
  const onlyCounts = measures.every(({ of }) => of === undefined);
  const figures = onlyCounts ? 'NULL' : list(measures.map((measure) => originOf(measure, source)));
  const columns = `${shape ? paneStart(shape, bind) : 0} AS pane, ${list(by.map(({ origins }) => origins.get(source)))} AS key, ${figures} AS figures`;
  const { sql, values } = matching(filter, columns, `+p.source_id = (SELECT id FROM sources WHERE name = ${bind(source)})`);
  return db.iterate(onlyCounts ? `SELECT *, count(*) AS posts FROM (${sql}) GROUP BY key, pane` : `SELECT *, 1 AS posts FROM (${sql})`, { ...values, ...own });
}

function tallyOf(db: Db, { figures, posts }: Scanned, measures: Measure[], source: string): Tally {
  const tally: Tally = { posts, parts: [] };
  if (figures === null) return tally;
  const stored = JSON.parse(figures) as unknown[];
  for (const [index, measure] of measures.entries()) {
    const origin = originOf(measure, source);
    if (!origin || stored[index] === null) continue;
    for (const one of origin.role === 'tag' ? new Set(tagsIn(stored[index])) : [stored[index]]) {
      const figure = measure.of === 'words' ? wordsIn(one as string) : figureOf(valueOf(db, origin, one));
      if (figure !== undefined) addFigure(tally, index, figure);
    }
  }
  return tally;
}

/** Undefined as soon as there are more than `mostPanes`. Without a shape, each group has one. */
function tallyGroups(db: Db, question: GroupQuestion, mostPanes: number, shape?: WindowShape): Grouped<Tallied> | undefined {
  const table = new GroupTable(db, question);
  const counts = { posts: 0, leftOut: 0 };
  let panes = 0;
  for (const source of question.sources) {
    const origins = question.by.map((attribute) => attribute.origins.get(source));
    const remembered = new Map<string, Tallied[]>();
    for (const row of scan(db, question, source, shape)) {
      if (remembered.size > MOST_REMEMBERED) remembered.clear();
      let groups = remembered.get(row.key);
      if (!groups) remembered.set(row.key, (groups = table.groupsOf(origins, JSON.parse(row.key) as unknown[])));
      counts[groups.length ? 'posts' : 'leftOut'] += row.posts;
      const added = tallyOf(db, row, question.measures, source);
      for (const group of groups) {
        let tally = group.panes.get(row.pane);
        if (!tally) {
          if (++panes > mostPanes) return undefined;
          group.panes.set(row.pane, (tally = emptyTally()));
        }
        addTally(tally, added);
      }
    }
  }
  return { groups: [...table.groups.values()], ...counts };
}

export function breakdown(db: Db, question: GroupQuestion): Grouped<Group & Measured> | undefined {
  const found = tallyGroups(db, question, question.most);
  return found && { ...found, groups: found.groups.map(({ cells, topic, panes }) => ({ cells, topic, ...measured(panes.get(0) ?? emptyTally(), question.measures) })) };
}

export function windows(db: Db, question: GroupQuestion, shape: WindowShape): Grouped<Series> | undefined {
  // At most two panes lie between the start of one window and that of the next.
  const found = tallyGroups(db, question, question.most * (shape.sizeMs % shape.slideMs ? 2 : 1), shape);
  if (!found) return undefined;
  const sorted = found.groups.map((group) => ({ ...group, panes: [...group.panes].sort(([a], [b]) => a - b) }));
  let rows = 0;
  for (const { panes } of sorted) {
    for (const starts = windowStarts(panes, shape)[Symbol.iterator](); !starts.next().done; ) if (++rows > question.most) return undefined;
  }
  const groups = sorted.map(({ panes, ...group }) => ({ ...group, windows: Array.from(slide(panes, shape), ([start, tally]) => ({ start, ...measured(tally, question.measures) })) }));
  return { ...found, groups };
}
