import { MOST_BARS } from '../charts/ranking.js';
import { COLOURS } from '../charts/theme.js';
import { difference } from '../src/analysis/difference.js';
import { CHANGE_KINDS, type Change, type ChangeKind } from '../src/model/health.js';
import type { Row } from '../src/model/reply.js';
import { iso } from '../src/model/time.js';
import { expiryNotes, notesFor } from './parts/caveats.js';
import { barsOverTime, overTime } from './parts/columns.js';
import { defineCommand, type Context } from './parts/define.js';
import { nextLines } from './parts/follow-ups.js';
import { again } from './parts/grouped.js';
import { nothingFound } from './parts/groups.js';
import { filters, limit, period } from './parts/options.js';
import { titleFor } from './parts/report.js';
import { scopeOf, tableOf, type Scope } from './parts/scope.js';
import { topicRow } from './parts/waits.js';

const NAME = 'changes';
const COLUMNS = ['time', 'kind', 'topic', 'before', 'after', 'url', 'author'];
/** Each row may hold two whole posts. */
const MOST_CHANGES = 50_000;
const KINDS = { renamed: ['renamed'], edited: ['edited'], deleted: ['topic_deleted', 'post_deleted'] } as const satisfies Record<string, ChangeKind[]>;
const COLOUR: Record<ChangeKind, string> = { edited: COLOURS[0], renamed: COLOURS[2], topic_deleted: COLOURS[5], post_deleted: COLOURS[1] };

function rowOf({ kind, time, topic, author, source, before, after, url }: Change, scope: Scope, { say }: Context): Row {
  const words = say.health.changes;
  const shown = before === null || after === null ? undefined : kind === 'renamed' ? { before, after } : difference(before, after);
  return topicRow({ title: topic ?? words.noTopic, source, url }, words.row(kind, time, author, shown), scope);
}

export const changes = defineCommand({
  name: NAME,
  description: 'Renamed and deleted topics and edited posts, before and after',
  options: { period, limit, kind: { type: 'choice', choices: ['renamed', 'edited', 'deleted'], description: 'Only this kind of change' }, ...filters },
  examples: ['changes', 'changes 7d deleted'],
  async run(options, context) {
    const { warehouse, say } = context;
    const words = say.health.changes;
    const scope = await scopeOf(options, context);
    const kinds = options.kind ? KINDS[options.kind] : CHANGE_KINDS;
    const { newest, all } = await warehouse.changes({ filter: scope.filter, kinds, limit: Math.min(options.limit, MOST_CHANGES) });
    const table = tableOf(NAME, COLUMNS, newest, ({ time, kind, topic, before, after, url, author }) => [iso(time), kind, topic, before, after, url, author], scope);
    const isBlank = newest.some(({ kind, after }) => kind === 'edited' && after === null);
    const reply = {
      title: titleFor(words.title, scope, context),
      notes: [...(isBlank ? expiryNotes({ ...scope, period: { ...scope.period, start: -Infinity } }, context) : []), ...(await notesFor(scope, context))],
      tables: [table],
    };
    if (all.length === 0) {
      if (!scope.sources.some(({ hasPosts }) => hasPosts)) return { ...reply, sentence: say.report.nothingYet, followUps: ['status'] };
      const countIn = async ({ filter }: Scope): Promise<number> => (await warehouse.changes({ filter, kinds, limit: 0 })).all.length;
      const command = options.kind ? `${NAME} kind:${options.kind}` : NAME;
      return { ...reply, ...(await nothingFound({ command, sentence: words.none, countIn, longer: (longer, count) => words.foundIn(say.period(longer), count) }, scope, context)) };
    }

    const cut = overTime(all, undefined, scope, context);
    const found = kinds.map((kind) => ({ kind, count: all.filter((change) => change.kind === kind).length })).filter(({ count }) => count);
    const stack = found.map(({ kind }) => ({ name: words.kinds[kind], colour: COLOUR[kind], values: cut.groups.map((group) => group.filter((change) => change.kind === kind).length) }));
    const sentence = words.lead(found);
    const rows = newest.slice(0, MOST_BARS).map((change) => rowOf(change, scope, context));
    const isCapped = newest.length === MOST_CHANGES && all.length > MOST_CHANGES;
    return {
      ...reply,
      sentence,
      notes: [...(isCapped ? [say.health.capped(MOST_CHANGES, all.length, 'changes')] : []), ...reply.notes],
      sections: [{ sentence: rows.length < all.length ? say.health.newest(rows.length, all.length) : undefined, rows }],
      charts: [barsOverTime({ name: NAME, title: words.chartTitle(cut.grain), finding: sentence, panels: [{ stack }] }, cut, scope, context)],
      followUps: [...(newest.length < all.length && !isCapped ? [again(NAME, { limit: 'all' }, context)] : []), ...nextLines(NAME, ['overview'], scope, context)],
    };
  },
});
