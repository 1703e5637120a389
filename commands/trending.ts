import { MOST_BARS, rankingChart } from '../charts/ranking.js';
import type { Trending } from '../src/analysis/trending-posts.js';
import { rounded, sum } from '../src/model/numbers.js';
import type { Cell, Chart } from '../src/model/reply.js';
import { expiryNotes, notesFor } from './parts/caveats.js';
import { defineCommand, type Context } from './parts/define.js';
import { lineFor, longerPeriods, loopLine } from './parts/follow-ups.js';
import { filters, limit, period } from './parts/options.js';
import { provenance, report, titleFor } from './parts/report.js';
import { againstHistory, againstItself, type Comparison } from './parts/rising.js';
import { onlySource, scopeOf, tableOf, withSource, type Scope } from './parts/scope.js';

const NAME = 'trending';
const COLUMNS = ['term', 'posts', 'expected_posts', 'authors', 'topics', 'score', 'url'];

type Term = Trending & { source: string; label: string };

interface Compared {
  source: string;
  comparison?: Comparison;
  hasHistory: boolean;
}

const cells = ({ term, posts, expected, authors, topics, score, url }: Term): Cell[] => [term, posts, rounded(expected, 1), authors, topics, rounded(score, 1), url];

/** Each source has its own vocabulary, and so its own usual rates. Those with no post in the period are left out. */
async function compareSources(scope: Scope, context: Context): Promise<Compared[]> {
  const compared: Compared[] = [];
  for (const source of scope.sources) {
    const own = onlySource(scope, source);
    if (!(await context.warehouse.extent(own.filter))) continue;
    const withHistory = await againstHistory(own, context);
    compared.push({ source: source.name, comparison: withHistory ?? (await againstItself(own, context)), hasHistory: withHistory !== undefined });
  }
  return compared;
}

/** What sets a source's counts apart from those of its whole period. */
function departures({ source, comparison, hasHistory }: Compared, scope: Scope, { say }: Context): string[] {
  if (!comparison) return [say.trending.skipped(source)];
  const { recent, sample } = comparison;
  return [
    ...(hasHistory ? [] : [say.trending.noHistory(scope.sources.length > 1 ? source : undefined, recent.span)]),
    ...(sample ? [say.trending.sampled(source, sample.read, sample.all)] : []),
  ];
}

function chartOf(shown: Term[], notes: string[], scope: Scope, context: Context): Chart {
  const { say } = context;
  const { chartTitle: title, key, row } = say.trending;
  const bars = shown.map(({ label, posts, expected }) => ({ label, value: posts, usual: expected, shown: say.format.number(posts) }));
  return {
    name: NAME,
    alt: say.report.barsAlt(say.titled(title, scope.period), shown.map(({ label, posts, authors, expected }) => `${label}, ${row(posts, authors, expected)}`)),
    spec: rankingChart({ title, subtitle: [provenance(scope, context), key, ...notes] }, bars),
  };
}

export const trending = defineCommand({
  name: NAME,
  description: 'Words that rose against their usual rate',
  options: { period, limit, ...filters },
  examples: ['trending', 'trending 7d'],
  async run(options, context) {
    const { say } = context;
    const scope = await scopeOf(options, context);
    const compared = await compareSources(scope, context);
    const comparisons = compared.flatMap(({ comparison }) => comparison ?? []);
    const terms = compared
      .flatMap(({ source, comparison }) => (comparison?.terms ?? []).map((term) => ({ ...term, source, label: withSource(term.term, source, scope) })))
      .sort((a, b) => b.score - a.score);
    const ranked = terms.slice(0, options.limit);
    const table = tableOf(NAME, COLUMNS, ranked, cells, scope);
    if (compared.length === 0) return report({ title: say.trending.title, rows: [], table }, scope, context);

    const line = (name: string, text = context.given.period): string => lineFor(name, text, scope, context);
    const apart = comparisons.length ? compared.flatMap((one) => departures(one, scope, context)) : [];
    const reply = { title: titleFor(say.trending.title, scope, context), notes: [...apart, ...expiryNotes(scope, context), ...(await notesFor(scope, context))], tables: [table] };
    if (comparisons.length === 0) return { ...reply, sentence: say.trending.tooFew, followUps: [line('top-topics')] };

    const earlier = comparisons.map((comparison) => comparison.earlier);
    const usual = { start: Math.min(...earlier.map(({ span }) => span.start)), end: Math.max(...earlier.map(({ span }) => span.end)) };
    const against = say.trending.against(sum(earlier.map(({ posts }) => posts)), usual);
    const shown = ranked.slice(0, MOST_BARS);
    const [first] = shown;
    if (!first) {
      const longer = longerPeriods(scope, context).slice(0, 1).map(({ text }) => line(NAME, text));
      return { ...reply, sentence: `${say.trending.none(sum(comparisons.map(({ recent }) => recent.posts)))} ${against}`, followUps: [...longer, line('subjects')] };
    }
    const cut = ranked.length > shown.length ? [say.report.firstBars(shown.length, ranked.length)] : [];
    return {
      ...reply,
      sentence: `${say.trending.lead(first.label, first.posts, first.expected, terms.length)} ${against}`,
      sections: [{ ranked: true, rows: shown.map(({ label, posts, authors, expected, url }) => ({ label, value: say.trending.row(posts, authors, expected), url: url ?? undefined })) }],
      charts: [chartOf(shown, [...apart, ...cut], scope, context)],
      followUps: [...loopLine(first.term, scope, context), line('subjects')],
    };
  },
});
