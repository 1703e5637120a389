import { MOST_BARS } from '../charts/ranking.js';
import type { Grouped, Series, WindowShape } from '../src/model/measure.js';
import { iso } from '../src/model/time.js';
import { defineCommand, type Context } from './parts/define.js';
import { amountsText, beside, inOrderOfName, keyOf, labeller, nothingGrouped, notesOf, shownOf, tableFor } from './parts/grouped.js';
import { filters, limit } from './parts/options.js';
import { grouping, joining, planOf, type Plan, type Side } from './parts/plan.js';
import { titleFor } from './parts/report.js';
import { windowChart } from './parts/window-chart.js';
import { durationText, shapeOf, tooManyWindows } from './parts/window-size.js';

const NAME = 'windows';
const LISTED = 10;

/** Each group's windows, with the joined source's amounts after their own. */
async function ask(plan: Plan, shape: WindowShape, context: Context): Promise<Grouped<Series>> {
  const { joined } = plan;
  const answer = async ({ question }: Side): Promise<Grouped<Series>> => {
    const found = await context.warehouse.windows(question, shape);
    if (!found) throw await tooManyWindows(shape, joined ? [plan, joined] : [plan], context);
    return found;
  };
  const found = await answer(plan);
  if (!joined || found.groups.length === 0) return found;
  const others = new Map((await answer(joined)).groups.map((series) => [keyOf(series), series.windows]));
  const groups = found.groups.map((series) => {
    const byStart = new Map(others.get(keyOf(series))?.map((window) => [window.start, window]));
    return { ...series, windows: series.windows.map((window) => beside(window, byStart.get(window.start), plan)) };
  });
  return { ...found, groups };
}

export const windows = defineCommand({
  name: NAME,
  description: 'Counts or measures in tumbling or sliding windows of event time',
  data: true,
  options: {
    size: { type: 'duration', description: 'The length of a window, such as 10s, 5m, 1h or 1d. Left out, the posts decide' },
    slide: { type: 'duration', description: 'How often a window starts. Left out: its size' },
    ...grouping,
    limit: { ...limit, description: 'Only the latest so many windows', default: 'all' },
    ...joining,
    ...filters,
  },
  examples: ['windows size:1h period:24h', 'windows size:7d slide:1d by:forum measure:avg(words)'],
  async run(options, context) {
    const { warehouse, say } = context;
    const plan = await planOf(options, context);
    const shape = shapeOf(options.size, options.slide, options.size === undefined ? await warehouse.extent(plan.scope.filter) : undefined, context);
    const { sizeMs, slideMs } = shape;
    const shown = shownOf(plan, context);
    const { groups, posts, leftOut } = await ask(plan, shape, context);

    const starts = [...new Set(groups.flatMap((group) => group.windows.map(({ start }) => start)))].sort((a, b) => a - b);
    const from = starts.slice(-options.limit)[0] ?? 0;
    const labelOf = labeller(groups, plan, context);
    const series = inOrderOfName(groups)
      .map((group) => ({ ...group, label: labelOf(group), windows: group.windows.filter(({ start }) => start >= from) }))
      .filter((group) => group.windows.length > 0);
    const lines = series
      .flatMap(({ cells, label, windows: own }) => own.map((window) => ({ ...window, cells, label, lead: [iso(window.start), iso(window.start + sizeMs)] })))
      .sort((a, b) => a.start - b.start);

    const title = say.windows.title(shown.map(({ label }) => label), plan.names, durationText(sizeMs), slideMs < sizeMs ? durationText(slideMs) : undefined);
    const reply = { title: titleFor(title, plan.scope, context), notes: await notesOf(plan, leftOut, context), tables: [tableFor(NAME, ['start', 'end'], lines, plan, shown)] };
    const [first] = shown;
    if (!first || lines.length === 0) return { ...reply, ...(await nothingGrouped(NAME, plan, context)) };

    const named = ({ start, label }: (typeof lines)[number]): string => say.windows.name(start, shape, plan.question.by.length ? label : undefined);
    const peak = lines.reduce((best, line) => ((line.amounts[0] ?? -Infinity) > (best.amounts[0] ?? -Infinity) ? line : best));
    const [highest = null] = peak.amounts;
    const lead = highest === null ? say.questions.noNumbers(first.label) : say.windows.peak(first.measure.statistic === 'count' ? undefined : first.label, highest, named(peak));
    const finding = `${lead} ${say.windows.among(posts, starts.length, Math.min(options.limit, starts.length))}`;
    const listed = lines.slice(Number.isFinite(options.limit) ? -MOST_BARS : -LISTED);
    const rows = listed.map((line) => ({ label: named(line), value: amountsText(line.amounts, shown, context) }));
    return {
      ...reply,
      sentence: finding,
      sections: [{ sentence: listed.length < lines.length ? say.windows.latest(listed.length, lines.length) : undefined, rows }],
      charts: await windowChart({ title, finding, shape, series, shown }, plan, context),
    };
  },
});
