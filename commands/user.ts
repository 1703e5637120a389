import { UsageError } from '../src/model/errors.js';
import { joinLine } from '../src/model/command-line.js';
import { ALL_TIME, parsePeriod } from '../src/model/period.js';
import type { CountRow } from '../src/model/question.js';
import type { Row } from '../src/model/reply.js';
import { iso } from '../src/model/time.js';
import { notesFor } from './parts/caveats.js';
import { barsOverTime, postsOverTime, postsTable } from './parts/columns.js';
import { defineCommand, type Context } from './parts/define.js';
import { excludedIn, isExcluded } from './parts/excluded.js';
import { lineFor } from './parts/follow-ups.js';
import { by, filters, period } from './parts/options.js';
import { ranking } from './parts/ranking.js';
import { periodsWithPosts, summarise, titleFor } from './parts/report.js';
import { collectedFrom, onlySource, scopeOf, withPeriod, type Scope } from './parts/scope.js';

const NAME = 'user';
const LISTED = 5;
const { source, forum, lang, tag, where } = filters;

/** A name takes every bare word, so in `user bob 2022` the period has to be taken back. */
async function nameAndPeriod(typed: string, { warehouse, given, now, zone }: Context): Promise<{ name: string; period?: string }> {
  if (await warehouse.knows('user', typed)) return { name: typed };
  const [, name = typed, last = ''] = /^(?:user:)?(.+?)(?:\s+(\S+))?$/i.exec(typed) ?? [];
  return given.period === undefined && parsePeriod(last, now, zone) ? { name, period: last } : { name: `${name} ${last}`.trim() };
}

/** An excluded member has none. */
async function rankOf({ name }: CountRow, posts: number, everyone: Scope, context: Context): Promise<{ rank: number; of: number } | undefined> {
  return isExcluded(everyone, context)(name) ? undefined : context.warehouse.standing({ filter: everyone.filter, posts, except: excludedIn(everyone, context) });
}

export const user = defineCommand({
  name: NAME,
  description: "One member's profile and timeline",
  options: { name: { type: 'words', description: "The member's name" }, period: { ...period, default: 'all' }, by, source, forum, lang, tag, where, in: filters.in },
  examples: ['user crusty_otter', 'user crusty_otter period:12mo'],
  async run(options, context) {
    const { warehouse, say, now, zone } = context;
    const words = say.health.user;
    const typed = await nameAndPeriod(options.name, context);
    const asked = await scopeOf({ ...options, user: typed.name, period: parsePeriod(typed.period ?? '', now, zone) ?? options.period }, context);
    // Members belong to their source, so namesakes are not added up: the busiest is shown, and the others offered.
    const { user: name, source: named } = asked.filter;
    const { rows: inPeriod } = await warehouse.count({ by: 'author', filter: asked.filter, limit: Infinity });
    const namesakes = inPeriod.length ? inPeriod : (await warehouse.count({ by: 'author', filter: { span: ALL_TIME, user: name, source: named }, limit: Infinity })).rows;
    const [member] = namesakes;
    const home = asked.sources.find((one) => one.name === member?.source);
    if (!member || !home) throw new UsageError(asked.sources.some(({ hasPosts }) => hasPosts) ? words.noPosts(typed.name) : say.report.nothingYet);

    const own = asked.sources.length > 1 ? onlySource(asked, home) : asked;
    const scope = { ...own, filter: { ...own.filter, user: member.name } };
    const everyone = { ...scope, filter: { ...scope.filter, user: undefined } };
    const profile = joinLine(NAME, { name: member.name });
    const title = titleFor(words.title(member.name), everyone, context);
    const elsewhere = [...new Set(namesakes.map((one) => one.source))].slice(1, 3);
    const notes = [...(elsewhere.length ? [words.namesakes(home.name, elsewhere)] : []), ...(await notesFor(scope, context))];
    const timeline = await postsOverTime(options.by, scope, context);
    if (!timeline) {
      const empty = await summarise(scope, context);
      const followUps = empty.elsewhere ? periodsWithPosts(empty.elsewhere, context).map((other) => lineFor(profile, other, everyone, context)) : [profile];
      return { title, sentence: empty.sentence, notes, tables: [postsTable(NAME, {}, context)], followUps };
    }

    const { posts, topics } = await warehouse.totals(scope.filter);
    const started = await warehouse.newTopics(scope.filter);
    const standing = await rankOf(member, posts, everyone, context);
    const ever = (await warehouse.extent(withPeriod(scope, ALL_TIME).filter)) ?? timeline.extent;
    const [latest] = await warehouse.posts(scope.filter, 1, context.thresholds);
    const forums = (await warehouse.series(scope.filter, [scope.filter.span])).flatMap(({ name: board, counts: [count = 0] }) => (board === null ? [] : [{ label: board, value: say.posts(count) }]));
    const rows: Row[] = [
      { label: collectedFrom(scope) ? say.health.firstCollected : say.health.firstPost, value: say.format.moment(ever.start) },
      { label: say.health.latestPost, value: say.format.moment(timeline.extent.end - 1), url: latest?.url ?? undefined },
      { label: words.started, value: say.format.number(started) },
    ];
    const lists = [await ranking('topic', LISTED, scope, context), { title: words.forums, rows: forums.slice(0, 3) }];
    const sentence = words.lead(member.name, posts, topics, standing);
    const figures = { user: member.name, source: home.name, posts, topics, topics_started: started, rank: standing?.rank ?? null, first_post: iso(ever.start), last_post: iso(timeline.extent.end - 1) };
    const bars = { name: NAME, title: words.chartTitle(member.name, timeline.grain), finding: sentence, panels: [{ stack: [{ values: timeline.counts }] }] };
    return {
      title,
      sentence,
      sections: [{ rows }, ...lists.filter((list) => list.rows.length).map((list) => ({ title: list.title, rows: list.rows, ranked: true }))],
      notes,
      charts: [barsOverTime(bars, timeline, everyone, context)],
      tables: [postsTable(NAME, timeline, context), { name: `${NAME}-profile`, columns: ['metric', 'value'], rows: Object.entries(figures) }],
      followUps: [
        ...elsewhere.map((other) => joinLine(profile, { source: other })),
        ...['activity', 'top-topics'].map((next) => lineFor(next, typed.period ?? context.given.period ?? 'all', scope, context)),
      ],
    };
  },
});
