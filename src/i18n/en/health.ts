import type { ChangeKind } from '../../model/health.js';
import type { Grain, Span } from '../../model/period.js';
import { calendar } from '../calendar.js';
import type { Formats } from '../format.js';

const CHANGED: Record<ChangeKind, [noun: string, verb: string]> = { renamed: ['topic', 'renamed'], edited: ['post', 'edited'], topic_deleted: ['topic', 'deleted'], post_deleted: ['post', 'deleted'] };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishHealth(format: Formats) {
  const { weekday, duration } = calendar('en-GB');
  const count = (value: number, noun: string): string => `${format.number(value)} ${noun}${value === 1 ? '' : 's'}`;
  const part = (value: number, all: number, noun: string): string => `${format.number(value)} of ${count(all, noun)} (${format.percent(value / all)})`;
  const hours = (hour: number): string => [hour, hour + 1].map((one) => `${String(one).padStart(2, '0')}:00`).join('–');
  return {
    duration,
    onlyExcluded: 'Only members under "exclude_users:" have posted, so nobody is ranked.',
    postsBy: (grain: Grain | 'hour') => `Posts by ${grain}`,
    pale: (grain: Grain | 'hour') => `Pale: only part of that ${grain} is counted.`,
    barsAlt: (title: string, finding: string) => `Bar chart: ${title}. ${finding}`,
    heatAlt: (title: string, finding: string) => `Heat map: ${title}. ${finding}`,
    newest: (shown: number, all: number) => `The newest ${shown === 1 ? '' : `${format.number(shown)} `}of ${format.number(all)}:`,
    capped: (kept: number, all: number, what: 'posts' | 'changes') => `The file holds only the newest ${format.number(kept)} rows of ${format.number(all)}. Ask for a shorter period, or run "boucle export ${what}".`,
    byOn: (author: string | null, time: number) => `${author === null ? '' : `${author}, `}${format.moment(time)}`,
    unseen: (topics: number) => `${count(topics, 'topic')} with no stored opening post ${topics === 1 ? 'is' : 'are'} left out.`,
    topicsIn: (period: string, topics: number) => `For ${period}, there ${topics === 1 ? 'is' : 'are'} ${count(topics, 'topic')}.`,
    firstPost: 'First post',
    firstCollected: 'First collected post',
    latestPost: 'Latest post',

    newcomers: {
      partial: (from: number) =>
        `History is only partly collected, from ${format.day(from)} on, so a member who is first seen may have posted before. Nobody is counted as first seen in its first four weeks.`,
      youngest: (names: string[]) => `That date comes from ${names.join(', ')}. Add source:NAME to see another source's whole history.`,
      imported: (sources: string[]) => `What came before the files imported into ${sources.join(', ')} is not known: a member is new at their first imported post.`,
      filtered: 'With these filters, a member is new at their first matching post.',
    },

    overview: {
      title: 'Overview',
      metrics: { posts: 'Posts', topics: 'New topics', active_members: 'Active members', new_members: 'New members', first_seen_members: 'Members first seen' },
      unknown: 'not known',
      change: (now: number, before: number) =>
        now === before ? 'no change' : `${now > before ? 'up' : 'down'} ${before ? `${format.percent(Math.abs(now - before) / before)} ` : ''}from ${format.number(before)}`,
      lead: (topics: number, newcomers: number | null) =>
        `${topics ? count(topics, 'topic') : 'No topic'} ${topics > 1 ? 'were' : 'was'} started${newcomers === null ? '' : `, and ${newcomers ? count(newcomers, 'member') : 'nobody'} posted for the first time`}.`,
    },

    activity: {
      title: 'Activity',
      chartTitle: 'Posts by weekday and hour',
      weekday: (day: number) => weekday(day, 'short'),
      slot: (day: number, hour: number) => `${weekday(day)} ${hours(hour)}`,
      peak: (day: number, hour: number, zone: string, posts: number, tied: boolean) =>
        `${tied ? 'One of the busiest hours' : 'The busiest hour'} is ${weekday(day)} ${hours(hour)} (${zone}), with ${count(posts, 'post')}.`,
      busiestDay: (day: number, share: number) => `${weekday(day)} is the busiest day, with ${format.percent(share)} of all.`,
      grey: 'Grey: no posts.',
      greyAndBlank: 'Grey: no posts. Blank: outside the time covered.',
    },

    responseTime: {
      title: 'Response time',
      chartTitle: (grain: Grain) => `Time to a first reply, by ${grain}`,
      medianIn: { hours: 'Median wait, in hours', minutes: 'Median wait, in minutes' },
      answered: 'Answered',
      unanswered: 'Unanswered',
      slowest: 'Longest waits',
      lead: (waitMs: number, beforeMs: number | undefined, answered: number, topics: number) =>
        `The median wait for a first reply is ${duration(waitMs)}${beforeMs === undefined ? '' : `, against ${duration(beforeMs)} in the period before`}. Someone else replied to ${part(answered, topics, 'new topic')}.`,
      nobody: (topics: number) => `Nobody else has replied to ${topics === 1 ? 'the one new topic' : `any of the ${count(topics, 'new topic')}`}.`,
    },

    unanswered: {
      title: 'Unanswered topics',
      chartTitle: (grain: Grain) => `Unanswered topics, by ${grain} started`,
      lead: (waiting: number, topics: number, oldest: number) =>
        `Nobody else has replied to ${part(waiting, topics, 'new topic')}. ${waiting === 1 ? 'It' : 'The oldest'} dates from ${format.day(oldest)}.`,
      none: (topics: number) => `${topics === 1 ? 'The one new topic has' : `All ${count(topics, 'new topic')} have`} a reply from someone else.`,
    },

    retention: {
      title: 'Retention',
      chartTitle: (partial: boolean): string => (partial ? 'Who posts again, by month first seen' : 'Newcomers who post again'),
      key: 'The share of each month’s cohort that posts 1, 2, 3… months later.',
      hollow: 'Hollow: only part of that month is counted.',
      size: 'Size',
      latest: (shown: number, all: number) => `The latest ${shown} of ${format.number(all)} cohorts. The CSV has them all.`,
      joined: (members: number, partial: boolean) => `${count(members, 'member')} ${partial ? `${members === 1 ? 'was' : 'were'} first seen` : 'posted for the first time'}.`,
      returned: (members: number, of: number, onlySome: boolean) =>
        `Of ${onlySome ? `the ${format.number(of)} whose next month is over` : 'those'}, ${format.number(members)} (${format.percent(members / of)}) posted again the next month.`,
      tooEarly: 'It is too early to say how many post again the next month.',
      row: (size: number, next: { members: number; whole: boolean } | undefined) =>
        `${count(size, 'member')}${next ? `, ${format.number(next.members)} (${format.percent(next.members / size)}) back the next month${next.whole ? '' : ' so far'}` : ''}`,
      nobody: 'Nobody posted for the first time in this period.',
      tooShort: 'Too little earlier history is collected to tell newcomers from old members.',
      tooLong: (years: number) => `Retention covers at most ${years} years. Use a period that starts later.`,
    },

    user: {
      title: (name: string) => `Member ${name}`,
      chartTitle: (name: string, grain: Grain) => `Posts of ${name}, by ${grain}`,
      lead: (name: string, posts: number, topics: number, standing?: { rank: number; of: number }) =>
        `${name} wrote ${count(posts, 'post')}${topics ? ` in ${count(topics, 'topic')}` : ''}${standing ? `, and ranks number ${format.number(standing.rank)} of ${count(standing.of, 'member')}` : ''}.`,
      started: 'Topics started',
      forums: 'Top forums',
      noPosts: (name: string) => `No post by "${name}" is stored.`,
      namesakes: (shown: string, others: string[]) => `This is the member of ${shown}. The same name also posts in ${others.join(', ')}.`,
    },

    topic: {
      title: (title: string) => `Topic “${title}”`,
      lead: (title: string, posts: number, members: number, span: Span) => `“${title}” has ${count(posts, 'post')}${members ? ` by ${count(members, 'member')}` : ''}, dated ${format.days(span)}.`,
      noPosts: (title: string) => `“${title}” has no matching posts.`,
      deleted: (time: number) => `It was found deleted on ${format.day(time)}.`,
      notFound: (text: string) => `No topic has the title, address or id “${text}”, or all of those words in its title.`,
      started: 'Started',
      openingUnseen: 'not known: its opening post is not collected',
      firstReply: 'First reply by someone else',
      noReply: 'none yet',
      after: (waitMs: number) => `after ${duration(waitMs)}`,
      forum: 'Forum',
      others: 'Other topics that match',
    },

    changes: {
      title: 'Changes',
      chartTitle: (grain: Grain) => `Changes by ${grain}`,
      kinds: { renamed: 'Renamed topics', edited: 'Edited posts', topic_deleted: 'Deleted topics', post_deleted: 'Deleted posts' },
      lead: (found: { kind: ChangeKind; count: number }[]) =>
        `${new Intl.ListFormat('en-GB').format(found.map(({ kind, count: value }) => `${count(value, CHANGED[kind][0])} ${value === 1 ? 'was' : 'were'} ${CHANGED[kind][1]}`))}.`,
      row: (kind: ChangeKind, time: number, author: string | null, shown?: { before: string; after: string }) =>
        `${CHANGED[kind][0] === 'post' ? `post ${author === null ? '' : `by ${author} `}` : ''}${CHANGED[kind][1]}, ${format.moment(time)}${shown ? `: “${shown.before}” → “${shown.after}”` : ''}`,
      noTopic: '(no topic)',
      none: 'No change was seen in this period. Boucle sees a change only in a topic or post that it had collected before.',
      foundIn: (period: string, changes: number) => `For ${period}, there ${changes === 1 ? 'is' : 'are'} ${count(changes, 'change')}.`,
    },

    export: {
      title: 'Export',
      lead: (rows: number, all: number, columns: number) => `The file has ${rows < all ? `the newest ${format.number(rows)} of ` : ''}${count(all, 'post')}, in ${count(columns, 'column')}.`,
      tooManyColumns: (most: number) => `"columns" takes at most ${most} names.`,
    },
  };
}
