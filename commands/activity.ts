import { heatMap } from '../charts/heat-map.js';
import { sum } from '../src/model/numbers.js';
import type { Span } from '../src/model/period.js';
import { DAY } from '../src/model/time.js';
import { hourOfWeekIn, HOURS_IN_WEEK, SLOT_MS, WEEKDAYS } from '../src/model/week.js';
import { defineCommand } from './parts/define.js';
import { nextLines } from './parts/follow-ups.js';
import { filters, period } from './parts/options.js';
import { wholeSpan } from './parts/over-time.js';
import { provenance, report } from './parts/report.js';
import { onlySource, scopeOf } from './parts/scope.js';

const NAME = 'activity';
const LISTED = 5;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

/** Whether a span holds some of an hour of the week. */
function coverage({ start, end }: Span, zone: string): (hourOfWeek: number) => boolean {
  if (end - start > 15 * DAY) return () => true;
  const hourOf = hourOfWeekIn(zone);
  const covered = new Set<number>();
  for (let time = start; time < end; time += SLOT_MS) covered.add(hourOf(time));
  return (hourOfWeek) => covered.has(hourOfWeek);
}

export const activity = defineCommand({
  name: NAME,
  description: 'When members post: a heat map of weekday by hour',
  options: { period, ...filters },
  examples: ['activity', 'activity period:12mo'],
  async run(options, context) {
    const { warehouse, say, zone } = context;
    const words = say.health.activity;
    const scope = await scopeOf(options, context);
    const counts = await warehouse.hoursOfWeek(scope.filter, zone);
    const cells = counts.map((posts, at) => ({ day: Math.floor(at / 24), hour: at % 24, posts }));
    const table = { name: NAME, columns: ['weekday', 'hour', 'posts'], rows: cells.map(({ day, hour, posts }) => [WEEKDAYS[day] ?? '', hour, posts]) };
    const busiest = cells.filter(({ posts }) => posts).sort((a, b) => b.posts - a.posts);
    const [peak, second] = busiest;
    if (!peak) return report({ title: words.title, rows: [], table }, scope, context);

    const days = WEEKDAYS.map((_, day) => sum(counts.slice(day * 24, (day + 1) * 24)));
    const most = Math.max(...days);
    const standsOut = days.filter((posts) => posts === most).length === 1 && most < sum(days);
    const lead = [words.peak(peak.day, peak.hour, zone, peak.posts, second?.posts === peak.posts), ...(standsOut ? [words.busiestDay(days.indexOf(most), most / sum(days))] : [])].join(' ');
    const coverages = scope.sources.filter(({ hasDated }) => hasDated).map((source) => coverage(wholeSpan(onlySource(scope, source), context), zone));
    const isCovered = (hourOfWeek: number): boolean => coverages.some((covers) => covers(hourOfWeek));
    const drawn = counts.map((value, at) => (value || isCovered(at) ? { value } : undefined));
    const subtitle = [provenance(scope, context), drawn.filter(Boolean).length < HOURS_IN_WEEK ? words.greyAndBlank : counts.includes(0) ? words.grey : ''].filter(Boolean);
    const spec = heatMap({ title: words.chartTitle, subtitle }, {
      columns: HOURS.map((hour) => (hour % 3 ? '' : String(hour))),
      rows: WEEKDAYS.map((_, day) => ({ label: words.weekday(day), cells: drawn.slice(day * 24, (day + 1) * 24) })),
      key: [say.format.number(busiest.at(-1)?.posts ?? 0), say.posts(peak.posts)],
    });
    const rows = busiest.slice(0, LISTED).map(({ day, hour, posts }) => ({ label: words.slot(day, hour), value: say.posts(posts) }));
    const chart = { name: NAME, alt: say.health.heatAlt(say.titled(words.chartTitle, scope.period), lead), spec };
    const reply = await report({ title: words.title, lead: () => lead, rows, chart, table }, scope, context);
    return { ...reply, followUps: nextLines(NAME, ['response-time', 'top-users'], scope, context) };
  },
});
