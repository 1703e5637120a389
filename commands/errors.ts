import { MOST_BARS, rankingChart } from '../charts/ranking.js';
import { sum } from '../src/model/numbers.js';
import { fold, oneLine, shorten } from '../src/model/text.js';
import { defineCommand, type Context } from './parts/define.js';
import { limit, period, source } from './parts/options.js';
import { sourcesNamed } from './parts/scope.js';

const NAME = 'errors';
const SAMPLES = { each: 2, reasons: 5, length: 240 };

/** A source of which no row could be read holds no post, and reports do not know it. */
async function exactName(typed: string, context: Context): Promise<string | undefined> {
  const stored = (await context.warehouse.sources()).map(({ name }) => name);
  return stored.find((name) => name === typed) ?? stored.find((name) => fold(name) === fold(typed)) ?? (await sourcesNamed(typed, context))[0]?.name;
}

export const errors = defineCommand({
  name: NAME,
  description: 'The lines of streams and rows of files that could not be read, by reason',
  data: true,
  options: { period: { ...period, default: 'all' }, source: { ...source, bare: true }, limit: { ...limit, default: 'all' } },
  examples: ['errors', 'errors 24h'],
  async run(options, context) {
    const { warehouse, say, zone } = context;
    const name = options.source === undefined ? undefined : await exactName(options.source, context);
    const kinds = await warehouse.rejections(options.period, SAMPLES.each, name);
    const title = say.titled(say.rejected.title(name), options.period);
    const tables = [{ name: NAME, columns: ['source', 'reason', 'count'], rows: kinds.slice(0, options.limit).map((kind) => [kind.source, kind.reason, kind.count]) }];
    const [first] = kinds;
    if (!first) return { title, sentence: say.rejected.none, tables };

    const listed = kinds.slice(0, Math.min(options.limit, MOST_BARS)).map((kind) => ({ ...kind, label: `${kind.reason} (${kind.source})` }));
    const samples = listed.slice(0, SAMPLES.reasons).flatMap(({ reason, samples: own }) =>
      own.map(({ time, line, detail, raw }) => ({ label: say.rejected.sample(reason, detail && shorten(detail, 80), line, time), value: shorten(oneLine(raw), SAMPLES.length) })),
    );
    const bars = listed.map(({ label, count }) => ({ label, value: count, shown: say.format.number(count) }));
    const subtitle = [[...(name ? [name] : []), say.period(options.period), zone].join(' · '), ...(kinds.length > bars.length ? [say.report.firstBars(bars.length, kinds.length)] : [])];
    const chart = { name: NAME, alt: say.report.barsAlt(title, bars.map((bar) => `${bar.label}, ${bar.shown}`)), spec: rankingChart({ title: say.rejected.chartTitle, subtitle }, bars) };
    return {
      title,
      sentence: say.rejected.lead(sum(kinds.map(({ count }) => count)), first.reason, first.source, first.count, kinds[1]?.count === first.count),
      sections: [
        { ranked: true, rows: listed.map(({ label, count, last }) => ({ label, value: say.rejected.row(count, last) })) },
        samples.length ? { title: say.rejected.samples, rows: samples } : { sentence: say.rejected.noSamples },
      ],
      charts: bars.length > 1 ? [chart] : [],
      tables,
    };
  },
});
