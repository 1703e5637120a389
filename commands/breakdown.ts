import { MOST_BARS, rankingChart } from '../charts/ranking.js';
import { UsageError } from '../src/model/errors.js';
import type { Group, Grouped, Measured } from '../src/model/measure.js';
import type { Chart, Row } from '../src/model/reply.js';
import { defineCommand, type Context } from './parts/define.js';
import { isExcluded } from './parts/excluded.js';
import { again, amountsText, beside, inOrderOfName, keyOf, labeller, nothingGrouped, notesOf, shownOf, tableFor, type Shown } from './parts/grouped.js';
import { filters, limit, min } from './parts/options.js';
import { grouping, joining, MOST_ROWS, planOf, type Plan, type Side } from './parts/plan.js';
import { provenance, titleFor } from './parts/report.js';
import { withUndated } from './parts/scope.js';

const NAME = 'breakdown';
const MOST_CHARTS = 4;
/** So many groups may be ranked, for the first of them to be kept. */
const MOST_RANKED = 300_000;

type Line = Group & Measured;

async function ask({ question }: Side, { warehouse, say }: Context): Promise<Grouped<Line>> {
  const found = await warehouse.breakdown({ ...question, most: MOST_RANKED });
  if (!found) throw new UsageError(say.questions.tooManyGroups(MOST_RANKED, question.totals));
  return found;
}

/** The groups of excluded members go. Their posts stay in every subtotal over members. */
function withoutExcluded(lines: Line[], { question, scope }: Plan, context: Context): Line[] {
  const at = question.by.findIndex(({ origins }) => [...origins.values()].some(({ role, joined }) => role === 'author' && !joined));
  const excluded = isExcluded(scope, context);
  return at < 0 ? lines : lines.filter(({ cells }) => !excluded(String(cells[at] ?? '')));
}

/** The groups, then each kind of subtotal from the finest on. Within each, the highest first measure leads. */
function levelsOf(lines: Line[]): Line[][] {
  const levels = new Map<string, Line[]>();
  const highestFirst = ({ amounts: [a] }: Line, { amounts: [b] }: Line): number => Number((a ?? -Infinity) < (b ?? -Infinity)) - Number((a ?? -Infinity) > (b ?? -Infinity));
  for (const line of inOrderOfName(lines).sort(highestFirst)) {
    const rolled = line.cells.map((cell) => Number(cell === undefined));
    const level = [rolled.filter(Boolean).length, ...rolled].join();
    if (!levels.get(level)?.push(line)) levels.set(level, [line]);
  }
  return [...levels].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, level]) => level);
}

function chartsOf(lines: Line[], all: number, label: (line: Line) => string, plan: Plan, shown: Shown[], context: Context): Chart[] {
  const { say } = context;
  return shown.slice(0, MOST_CHARTS).flatMap((column, index) => {
    const bars = lines.flatMap((line) => {
      const amount = line.amounts[index] ?? null;
      return amount === null ? [] : [{ label: label(line), value: Number(amount), shown: say.format.figure(amount) }];
    });
    if (bars.length < 2) return [];
    const title = say.breakdown.title([column.label], plan.names);
    const subtitle = [provenance(plan.scope, context), ...(all > lines.length ? [say.breakdown.firstOf(lines.length, all)] : [])];
    const alt = say.report.barsAlt(say.titled(title, plan.scope.period), bars.map((bar) => `${bar.label}, ${bar.shown}`));
    return [{ name: index ? `${NAME}-${column.column}` : NAME, alt, spec: rankingChart({ title, subtitle }, bars) }];
  });
}

function finding(groups: Line[], posts: number, label: (line: Line) => string, [first]: Shown[], { say }: Context): string {
  const ranked = groups.flatMap((line) => ((line.amounts[0] ?? null) === null ? [] : [{ line, amount: line.amounts[0] ?? 0 }]));
  const [top, second, last] = [ranked[0], ranked[1], ranked.at(-1)];
  if (!first || !top || !last) return say.questions.noNumbers(first?.label ?? '');
  const tied = second?.amount === top.amount;
  if (first.measure.statistic === 'count' && second) return say.report.topTopic(label(top.line), top.line.posts, top.line.posts / posts, tied);
  if (!second) return say.breakdown.only(label(top.line), first.measure.statistic === 'count' ? undefined : first.label, top.amount);
  return say.breakdown.range(first.label, label(top.line), top.amount, label(last.line), last.amount);
}

export const breakdown = defineCommand({
  name: NAME,
  description: 'Counts or measures for each group of posts, with subtotals if wanted',
  data: true,
  options: {
    ...grouping,
    by: { ...grouping.by, bare: true },
    totals: { type: 'flag', description: 'Add every subtotal, with an empty cell for "all"' },
    limit: { ...limit, description: 'How many groups, or all. With totals, all are given unless you set it' },
    min,
    ...joining,
    ...filters,
  },
  examples: ['breakdown by:forum', 'breakdown by:forum,lang measure:avg(words) totals:true'],
  async run(options, context) {
    const { say, given } = context;
    const plan = await planOf(options, context, (scope) => withUndated(scope, context));
    for (const side of plan.joined ? [plan, plan.joined] : [plan]) side.question.totals = options.totals;
    const shown = shownOf(plan, context);
    const { groups, posts, leftOut } = await ask(plan, context);
    const others = new Map(plan.joined ? (await ask(plan.joined, context)).groups.map((line) => [keyOf(line), line]) : []);
    const ranked = withoutExcluded(groups, plan, context);
    const levels = levelsOf(ranked.filter((line) => line.posts >= (options.min ?? 1)).map((line) => beside(line, plan.joined && others.get(keyOf(line)), plan)));
    // Ten rows of a cube are no cube.
    const kept = levels.flatMap((level) => level.slice(0, options.totals && given.limit === undefined ? Infinity : options.limit));
    if (kept.length > MOST_ROWS) throw new UsageError(say.breakdown.tooManyRows(kept.length, MOST_ROWS, Math.floor(MOST_ROWS / levels.length)));

    const title = titleFor(say.breakdown.title(shown.map(({ label }) => label), plan.names), plan.scope, context);
    const reply = { title, notes: await notesOf(plan, leftOut, context), tables: [tableFor(NAME, [], kept, plan, shown)] };
    const [finest] = levels;
    if (!groups.length) return { ...reply, ...(await nothingGrouped(NAME, plan, context)) };
    if (ranked.length < groups.length && ranked.every(({ cells }) => cells.includes(undefined))) return { ...reply, sentence: say.health.onlyExcluded };
    if (!finest) return { ...reply, sentence: say.questions.belowMin(options.min ?? 1, ranked.reduce((most, line) => Math.max(most, line.posts), 0)) };

    const label = labeller(finest, plan, context);
    const toRow = (line: Line): Row => ({ label: label(line), value: amountsText(line.amounts, shown, context), url: line.topic?.url ?? undefined });
    const listed = finest.slice(0, Math.min(options.limit, MOST_BARS));
    const subtotals = levels.slice(1).reverse().flatMap((level) => level.slice(0, options.limit)).slice(0, MOST_BARS);
    const all = levels.flat().length;
    return {
      ...reply,
      sentence: [finding(finest, posts, label, shown, context), ...(plan.question.by.length ? [say.breakdown.among(finest.length, posts, options.min)] : [])].join(' '),
      sections: [{ rows: listed.map(toRow), ranked: true }, ...(subtotals.length ? [{ title: say.breakdown.subtotals, rows: subtotals.map(toRow) }] : [])],
      notes: [...(kept.length < all ? [say.breakdown.cut(kept.length, all)] : []), ...reply.notes],
      charts: chartsOf(listed, finest.length, label, plan, shown, context),
      followUps: kept.length < all && all <= MOST_ROWS ? [again(NAME, { limit: 'all' }, context)] : [],
    };
  },
});
