import type { Before } from '../../src/i18n/index.js';
import { joinLine } from '../../src/model/command-line.js';
import { ALL_TIME, dayOf, type Span } from '../../src/model/period.js';
import type { Totals } from '../../src/model/question.js';
import type { Chart, Reply, Row, Table } from '../../src/model/reply.js';
import { caveats } from './caveats.js';
import type { Context } from './define.js';
import { collectedFrom, narrowings, type Scope } from './scope.js';

/** One question's answer in each of its forms. A report shows one, and a digest several. */
export interface Finding {
  title: string;
  /** What stands out, given the period's totals. There is no lead, row or chart where there are no posts. */
  lead?: (totals: Totals) => string;
  rows: Row[];
  chart?: Chart;
  table: Table;
}

/** The line under a chart's title: sources, filters, period and time zone. A chart travels without its notes, so it tells of a gap too. */
export function provenance(scope: Scope, { say, zone }: Context): string {
  const names = scope.sources.map(({ name, generated }) => (generated ? say.report.generatedSource(name) : name));
  const filters = narrowings(scope).map(([kind, name]) => say.report.filter(kind, name));
  const from = collectedFrom(scope);
  const gap = from > Math.max(scope.period.start, 0) ? [say.report.collectedFrom(from)] : [];
  return [names.length > 3 ? say.report.sourceCount(names.length) : names.join(', '), ...filters, say.period(scope.period), ...gap, zone].join(' · ');
}

async function postsBefore(scope: Scope, { warehouse }: Context): Promise<Before> {
  const { before, start } = scope.period;
  if (!before) return undefined;
  if (collectedFrom(scope) > Math.max(before.start, 0)) return 'unknown';
  return { posts: (await warehouse.totals({ ...scope.filter, span: before })).posts, sofar: before.end < start };
}

/** The period's totals against the period before or, where it is empty, the dates that do hold posts. */
export async function summarise(scope: Scope, context: Context): Promise<{ totals: Totals; sentence: string; elsewhere?: Span }> {
  const { warehouse, say } = context;
  const totals = await warehouse.totals(scope.filter);
  if (totals.posts > 0) return { totals, sentence: say.report.totals(totals, await postsBefore(scope, context)) };
  if (!scope.sources.some((source) => source.hasPosts)) return { totals, sentence: say.report.nothingYet };
  const filtered = narrowings(scope).length > 0;
  const elsewhere = await warehouse.extent({ ...scope.filter, span: ALL_TIME });
  const sentence = [say.report.empty(scope.period, filtered), ...(elsewhere ? [say.report.dataRuns(elsewhere, filtered)] : [])].join(' ');
  return { totals, sentence, elsewhere };
}

/** A report's one message. Its table is named after the command. */
export async function report({ title, lead, rows, chart, table }: Finding, scope: Scope, context: Context): Promise<Reply> {
  const { say, zone, defaultSource } = context;
  const { totals, sentence, elsewhere } = await summarise(scope, context);
  const narrowed = narrowings(scope);
  const source = scope.filter.source === defaultSource ? undefined : scope.filter.source;
  const again = (period: string): string => joinLine(table.name, { period, source, ...Object.fromEntries(narrowed) });
  const about = [...(source ? [source] : []), ...narrowed.map(([kind, name]) => say.report.filter(kind, name))];
  return {
    title: say.titled(about.length ? `${title} (${about.join(', ')})` : title, scope.period),
    sentence: lead ? `${lead(totals)} ${sentence}` : sentence,
    sections: rows.length ? [{ rows, ranked: true }] : [],
    notes: caveats(scope, context),
    charts: chart ? [chart] : [],
    tables: [table],
    followUps: elsewhere ? [again(dayOf(elsewhere.end - 1, zone).slice(0, 7)), again('all')] : totals.posts ? [] : ['status'],
  };
}
