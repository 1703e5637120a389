import { MOST_BARS } from '../charts/ranking.js';
import { COLOURS } from '../charts/theme.js';
import { iso } from '../src/model/time.js';
import { barsOverTime, overTime } from './parts/columns.js';
import { defineCommand } from './parts/define.js';
import { nextLines } from './parts/follow-ups.js';
import { again } from './parts/grouped.js';
import { filters, limit, period } from './parts/options.js';
import { titleFor } from './parts/report.js';
import { scopeOf, tableOf } from './parts/scope.js';
import { noTopics, startedTopics, topicRow } from './parts/waits.js';

const NAME = 'unanswered';

export const unanswered = defineCommand({
  name: NAME,
  description: 'Topics that nobody else has replied to',
  options: { period, limit, ...filters },
  examples: ['unanswered', 'unanswered 7d limit:all'],
  async run(options, context) {
    const { warehouse, say } = context;
    const words = say.health.unanswered;
    const scope = await scopeOf(options, context);
    const { topics, notes } = await startedTopics(scope, context);
    const waiting = topics.filter(({ waitMs }) => waitMs === null);
    const cards = await warehouse.topicCards(waiting.slice(0, options.limit).map(({ id }) => id));
    const table = tableOf(NAME, ['topic', 'author', 'time', 'url', 'forum'], cards, ({ title, author, time, url, forum }) => [title, author, iso(time ?? 0), url, forum], scope);
    const reply = { title: titleFor(words.title, scope, context), notes, tables: [table] };
    if (topics.length === 0) return { ...reply, ...(await noTopics(NAME, scope, context)) };
    const followUps = [...(cards.length < waiting.length ? [again(NAME, { limit: 'all' }, context)] : []), ...nextLines(NAME, ['response-time'], scope, context)];
    const oldest = waiting.at(-1);
    if (!oldest) return { ...reply, sentence: words.none(topics.length), followUps };

    const sentence = words.lead(waiting.length, topics.length, oldest.time);
    const rows = cards.slice(0, MOST_BARS).map((card) => topicRow(card, say.health.byOn(card.author, card.time ?? 0), scope));
    const cut = overTime(waiting.toReversed(), undefined, scope, context);
    const panels = [{ stack: [{ colour: COLOURS[1], values: cut.groups.map((group) => group.length) }] }];
    return {
      ...reply,
      sentence,
      sections: [{ sentence: rows.length < waiting.length ? say.health.newest(rows.length, waiting.length) : undefined, rows }],
      charts: [barsOverTime({ name: NAME, title: words.chartTitle(cut.grain), finding: sentence, panels }, cut, scope, context)],
      followUps,
    };
  },
});
