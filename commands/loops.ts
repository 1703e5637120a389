import { MOST_BARS } from '../charts/ranking.js';
import { median, rounded } from '../src/model/numbers.js';
import { dayOf } from '../src/model/period.js';
import type { Cell } from '../src/model/reply.js';
import { DAY } from '../src/model/time.js';
import { notesFor } from './parts/caveats.js';
import { defineCommand } from './parts/define.js';
import { lineFor, loopLine } from './parts/follow-ups.js';
import { latestLink, nothingFound, timesOf, withTopics, type Detailed } from './parts/groups.js';
import { recurring } from './parts/loops.js';
import { filters, limit, period } from './parts/options.js';
import { titleFor } from './parts/report.js';
import { scopeOf, tableOf, withSource, type Scope } from './parts/scope.js';
import { timeline } from './parts/timeline.js';

const NAME = 'loops';
const COLUMNS = ['loop', 'topics', 'posts', 'authors', 'first_seen', 'last_seen', 'median_days_between', 'loop_id'];

function daysBetween({ started }: Detailed): number {
  const times = timesOf(started);
  return median(times.slice(1).map((time, index) => time - (times[index] ?? time))) / DAY;
}

export const loops = defineCommand({
  name: NAME,
  description: 'The topics that keep coming back',
  analysed: true,
  options: { period, limit, ...filters },
  examples: ['loops', 'loops period:all limit:20'],
  async run(options, context) {
    const { say, zone } = context;
    const scope = await scopeOf(options, context);
    const { groups, topics, grouped } = await recurring(scope, context);
    const ranked = await withTopics('loop', groups.slice(0, options.limit), scope, context);
    const cells = (one: Detailed): Cell[] => [one.name, one.topics, one.posts, one.authors, dayOf(one.first, zone), dayOf(one.last, zone), rounded(daysBetween(one), 1), one.id];
    const reply = { title: titleFor(say.loops.title, scope, context), notes: await notesFor(scope, context, ['groups']), tables: [tableOf(NAME, COLUMNS, ranked, cells, scope)] };

    const shown = ranked.slice(0, MOST_BARS).map((one) => ({ ...one, label: withSource(one.name, one.source, scope), times: timesOf(one.started) }));
    const [first] = shown;
    if (!first) {
      const sentence = topics ? `${say.loops.none} ${say.loops.share(grouped, topics)}` : undefined;
      const countIn = async (longer: Scope): Promise<number> => (await recurring(longer, context)).groups.length;
      return { ...reply, ...(await nothingFound({ command: NAME, sentence, countIn, longer: say.loops.longer }, scope, context)) };
    }
    const rows = shown.map((one) => ({ label: one.label, value: say.loops.row(one.topics, one.authors, daysBetween(one), one.last), url: latestLink(one.started) }));
    const notes = ranked.length > shown.length ? [say.report.firstBars(shown.length, ranked.length)] : [];
    return {
      ...reply,
      sentence: `${say.loops.lead(first.label, first.topics, groups[1]?.topics === first.topics, groups.length)} ${say.loops.share(grouped, topics)}`,
      sections: [{ rows, ranked: true }],
      charts: timeline({ name: NAME, title: say.loops.chartTitle, rows: shown, notes }, scope, context),
      followUps: [...loopLine(first.name, scope, context), lineFor('subjects', context.given.period, scope, context)],
    };
  },
});
