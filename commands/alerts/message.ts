import { excerpt, keywordPattern } from '../../src/analysis/keywords.js';
import type { Found, Notice, Swing } from '../../src/model/alert.js';
import type { ShownPost } from '../../src/model/news.js';
import { plainMessage, type Message, type Row, type Section } from '../../src/model/reply.js';
import { alertName } from '../parts/standing.js';
import { filterOf, watchedSources, type Alert, type Watching } from './watching.js';

const SHOWN = { posts: 10, swings: 4, rowsEach: 3 };

type Body = Pick<Message, 'sentence' | 'sections'>;

function postRow({ author, title, text, url, time }: ShownPost, { say }: Watching, pattern?: RegExp): Row {
  const value = [[author, say.format.moment(time)].filter(Boolean).join(', '), text && excerpt(text, pattern)].filter(Boolean).join(' — ');
  return { label: title ?? say.team.found.post, value, url: url ?? undefined };
}

async function ofPosts({ plan }: Alert, found: Found, watching: Watching): Promise<Body | undefined> {
  const { found: words } = watching.say.team;
  const posts = await watching.warehouse.shownPosts(found.posts);
  if (posts.length === 0) return undefined;
  const count = posts.length + found.earlier;
  const pattern = plan.words === undefined ? undefined : keywordPattern(plan.words);
  const toRow = (post: ShownPost): Row =>
    plan.kind === 'loop' ? { ...postRow(post, watching), value: words.seenBefore(post.earlierTopics, post.loopSince ?? post.time) } : postRow(post, watching, pattern);
  return {
    sentence: plan.kind === 'loop' ? words.loops(count) : plan.kind === 'list' ? words.listed(count, plan.filters.in ?? '') : words.mentions(count, plan.words ?? ''),
    sections: [{ title: count > SHOWN.posts ? words.latest(SHOWN.posts) : undefined, rows: posts.slice(-SHOWN.posts).map(toRow) }],
  };
}

async function ofSwings({ plan }: Alert, swings: Swing[], watching: Watching): Promise<Body> {
  const { warehouse, say } = watching;
  const { found: words } = say.team;
  // A lookup that has broken since costs the message only its links.
  const all = await filterOf(plan, await watchedSources(plan, watching), watching).catch(() => undefined);
  async function rowsOf({ source, start, end }: Swing): Promise<Row[]> {
    if (!all) return [];
    const filter = { ...all, source, span: { start, end } };
    if (plan.kind === 'sentiment') return (await warehouse.shownPosts(await warehouse.gloomiest(filter, SHOWN.rowsEach))).map((post) => postRow(post, watching));
    return (await warehouse.count({ by: 'topic', filter, limit: SHOWN.rowsEach })).rows.map(({ name, posts, url }) => ({ label: name, value: say.posts(posts), url: url ?? undefined }));
  }
  const sections: Section[] = [];
  for (const swing of swings.slice(-SHOWN.swings)) sections.push({ sentence: words[plan.kind === 'spike' ? 'spike' : 'fall'](swing), rows: await rowsOf(swing) });
  const [only] = sections;
  if (only?.sentence && swings.length === 1) return { sentence: only.sentence, sections: [{ rows: only.rows }] };
  return { sentence: words[plan.kind === 'spike' ? 'spikes' : 'falls'](swings.length, sections.length), sections };
}

/**
 * A queued notice as a message, from what is stored now. There is none where all its posts have gone.
 * Discord knows a retry by its title and time, so a title never changes, and no two notices of one time share it.
 */
export async function messageFor(notice: Notice, alert: Alert | undefined, watching: Watching): Promise<Message | undefined> {
  const { team } = watching.say;
  if (notice.kind === 'late') return plainMessage('ok', team.report.lateTitle(notice.name), team.report.late(notice.error));
  if (notice.kind === 'source') {
    const words = team.source[notice.trouble];
    const [title, sentence] = notice.over ? [words.overTitle(notice.source), words.over(notice.since)] : [words.title(notice.source), words.told(notice.since, notice.error ?? '')];
    return { ...plainMessage('ok', title, sentence), followUps: notice.over ? [] : ['status'] };
  }
  if (!alert) return undefined;
  if (notice.kind === 'unchecked') return plainMessage('ok', team.alert.uncheckedTitle(alert.id), team.alert.unchecked(notice.error));
  const body = notice.found.swings.length ? await ofSwings(alert, notice.found.swings, watching) : await ofPosts(alert, notice.found, watching);
  return body && { ...plainMessage('ok', team.alert.title(alert.id, alertName(alert.plan, watching.say)), ''), ...body };
}
