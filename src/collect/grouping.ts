import { Grouper } from '../analysis/grouper.js';
import { hash53 } from '../analysis/hash.js';
import { leadOf } from '../analysis/loops/lead.js';
import { loopNamer } from '../analysis/loops/patterns.js';
import { saysLittle } from '../analysis/loops/vagueness.js';
import { proseOfPost } from '../analysis/prose.js';
import { titleWords } from '../analysis/wording.js';
import type { KnownLoop, Stage } from '../model/analysis.js';
import { UNGROUPED_TYPES } from '../model/stream.js';
import { readState, writeState } from '../warehouse/analysis-state.js';
import type { Db } from '../warehouse/database.js';
import * as stored from '../warehouse/groupings.js';

const KEY = 'topics';
/** Goes up when stored topics would be put in other loops. */
const METHOD = 2;
const TOPICS_PER_STEP = 20_000;
const ROWS_PER_TRANSACTION = 20_000;
/** A source's subjects are refined each time it has grown by this much, so the work stays in proportion to the topics. */
const REFINE_AT_GROWTH = 1.1;

interface Progress {
  upTo: number;
  /** Goes up with every write, which tells a process whether what it has in memory is still what is stored. */
  revision: number;
  lastLoop: number;
  lastSubject: number;
  patterns: number;
  method?: number;
  /** The topics after `upTo`, and up to this one, were grouped by an earlier method. */
  outdatedUpTo?: number;
  /** For each source, how many loops it had when its subjects were last refined. */
  refinedAt: Record<number, number>;
  toRefine: number[];
}

/** Words were erased while a step worked on them. It is done again. */
class Overtaken extends Error {}

/** Puts new and renamed topics into loops and subjects. */
export class GroupingStage implements Stage {
  private readonly sources = new Map<number, { grouper: Grouper; named: Map<string, number> }>();
  private readonly patterns: number;
  private readonly nameOf: (title: string) => string | undefined;
  private progress: Progress;
  private erasures = 0;

  constructor(
    private readonly db: Db,
    knownLoops: KnownLoop[],
  ) {
    this.patterns = hash53(JSON.stringify(knownLoops));
    this.nameOf = loopNamer(knownLoops);
    this.progress = this.read();
  }

  isBehind(): boolean {
    const { upTo, patterns, method, toRefine } = this.read();
    return method !== METHOD || patterns !== this.patterns || toRefine.length > 0 || stored.countPending(this.db, upTo) > 0;
  }

  describe(): string {
    const left = stored.countPending(this.db, this.read().upTo);
    return left ? `grouping topics: ${left.toLocaleString('en')} left` : 'refining subjects';
  }

  step(): void {
    const latest = this.read();
    const erasures = stored.erasures(this.db);
    if (latest.revision !== this.progress.revision || erasures !== this.erasures) this.sources.clear();
    this.erasures = erasures;
    this.progress = latest;
    try {
      if (latest.method !== METHOD) this.outdate();
      if (latest.patterns !== this.patterns) this.startOver();
      const pending = stored.pendingTopics(this.db, this.progress.upTo, TOPICS_PER_STEP);
      const [source] = this.progress.toRefine;
      if (pending.length) this.group(pending);
      else if (source !== undefined) this.refine(source);
    } catch (error) {
      // What is in memory may be ahead of what was stored.
      this.sources.clear();
      if (!(error instanceof Overtaken)) throw error;
    }
  }

  private read(): Progress {
    return readState<Progress>(this.db, KEY) ?? { upTo: 0, revision: 0, lastLoop: 0, lastSubject: 0, patterns: this.patterns, method: METHOD, refinedAt: {}, toRefine: [] };
  }

  private commit(write: () => void): void {
    this.db.transaction(() => {
      if (stored.erasures(this.db) !== this.erasures) throw new Overtaken();
      write();
      this.progress.revision++;
      writeState(this.db, KEY, this.progress);
    });
  }

  /** Every topic meets the new patterns. Each keeps the loop that its words found, so other ids do not change. */
  private startOver(): void {
    this.sources.clear();
    Object.assign(this.progress, { upTo: 0, patterns: this.patterns });
    this.commit(() => stored.forgetLoopNames(this.db));
  }

  /** Every topic is grouped again. One that founds a loop gives it the id that it had, if that is still free. */
  private outdate(): void {
    const { upTo, outdatedUpTo = 0 } = this.progress;
    Object.assign(this.progress, { method: METHOD, outdatedUpTo: Math.max(upTo, outdatedUpTo), refinedAt: {}, toRefine: [] });
    this.startOver();
  }

  private isOutdated(topic: number): boolean {
    return topic > this.progress.upTo && topic <= (this.progress.outdatedUpTo ?? 0);
  }

  private *earlier(source: number): Iterable<stored.Grouping & { stands: boolean }> {
    for (const grouping of stored.storedGroupings(this.db, source)) if (!this.isOutdated(grouping.id)) yield { ...grouping, stands: grouping.id <= this.progress.upTo };
  }

  private load(source: number): { grouper: Grouper; named: Map<string, number> } {
    let loaded = this.sources.get(source);
    if (!loaded) {
      const named = stored.namedLoops(this.db, source);
      const parts = { named, nameOf: this.nameOf, nextLoop: (): number => ++this.progress.lastLoop, nextSubject: (): number => ++this.progress.lastSubject };
      this.sources.set(source, (loaded = { named, grouper: new Grouper(parts, this.earlier(source)) }));
    }
    return loaded;
  }

  /** Nothing for a topic with neither a title nor a first post. A lead stays once read, since a post's text can expire. */
  private textOf(topic: stored.PendingTopic): { id: number; title: string; lead: string | null; found?: number; former?: number }[] {
    const title = topic.title ?? '';
    let lead = null;
    if (saysLittle(titleWords(title))) {
      const { text = null, code = null } = stored.openingPost(this.db, topic) ?? {};
      lead = text === null ? (topic.lead ?? '') : leadOf(proseOfPost({ text, code }));
    }
    const found = title === topic.wording && lead === topic.lead ? (topic.found ?? undefined) : undefined;
    return title || lead ? [{ id: topic.id, title, lead, ...(this.isOutdated(topic.id) ? { former: found } : { found }) }] : [];
  }

  private group(pending: stored.PendingTopic[]): void {
    const { db, progress } = this;
    const results = [...new Set(pending.filter(({ type }) => !UNGROUPED_TYPES.includes(type ?? '')).map(({ source }) => source))].map((source) => {
      const { grouper, named } = this.load(source);
      let groupings: stored.Grouping[] = grouper.group(pending.filter((topic) => topic.source === source).flatMap((topic) => this.textOf(topic)));
      const split = grouper.splitTemplates();
      if (split.length) {
        const atHand = new Set(groupings.map(({ id }) => id));
        const earlier = stored.foundIn(db, split).filter(({ id }) => !atHand.has(id) && !this.isOutdated(id));
        groupings = groupings.concat(grouper.regroup([...earlier, ...groupings.filter(({ found }) => split.includes(found))]));
      }
      if (grouper.size > REFINE_AT_GROWTH * (progress.refinedAt[source] ?? 0) && !progress.toRefine.includes(source)) progress.toRefine.push(source);
      return { source, named, groupings, labels: grouper.takeLabels() };
    });
    progress.upTo = Math.max(progress.upTo, pending.at(-1)?.id ?? 0);
    const isRedone = progress.upTo >= (progress.outdatedUpTo ?? Infinity);
    if (isRedone) delete progress.outdatedUpTo;
    this.commit(() => {
      for (const { source, named, groupings, labels } of results) {
        for (const grouping of groupings) stored.writeGrouping(db, grouping);
        for (const { subject, label } of labels) if (label !== null) stored.labelSubject(db, subject, label);
        stored.nameLoops(db, source, named);
      }
      for (const topic of pending) stored.markGrouped(db, topic);
      if (isRedone) stored.dropEmptySubjects(db);
    });
  }

  /** Labels come first and go last, so that no topic is ever in a subject without one. If this is cut short, it is done again. */
  private refine(source: number): void {
    const { db, progress } = this;
    const { grouper } = this.load(source);
    const moves = grouper.refine();
    const labels = grouper.takeLabels();
    const inTurns = <Row>(rows: Row[], write: (row: Row) => void): void => {
      for (let at = 0; at < rows.length; at += ROWS_PER_TRANSACTION) this.commit(() => rows.slice(at, at + ROWS_PER_TRANSACTION).forEach(write));
    };
    inTurns(labels, ({ subject, label }) => label !== null && stored.labelSubject(db, subject, label));
    inTurns(moves, ({ loop, subject }) => stored.moveLoop(db, loop, subject));
    progress.refinedAt[source] = grouper.size;
    progress.toRefine = progress.toRefine.filter((other) => other !== source);
    this.commit(() => labels.forEach(({ subject, label }) => label === null && stored.dropSubject(db, subject)));
  }
}
