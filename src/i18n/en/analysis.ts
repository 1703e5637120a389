import type { Analysed, Mood } from '../../model/findings.js';
import type { Grain, Period, Span } from '../../model/period.js';
import type { Formats } from '../format.js';
import { languageName, LANGUAGES_LISTED } from '../lists.js';
import { wholeShares } from '../shares.js';
import { grammar } from './grammar.js';

/** The sentences of the reports on loops, subjects, trends and sentiment. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is part of the type of every language
export function englishAnalysis(format: Formats) {
  const { count, period } = grammar(format);
  const topics = (value: number): string => count(value, 'topic');
  const is = (value: number): string => (value === 1 ? 'is' : 'are');
  const during = (span: Period): string => (span.kind === 'all' ? '' : ` in ${period(span)}`);
  const over = (span: Period): string => (span.kind === 'all' ? 'Over all time' : `In ${period(span)}`);
  const apart = (days: number): string => (days < 1 ? 'less than a day' : count(Math.round(days), 'day'));
  const expected = (posts: number): string => (posts === 0 ? 'none' : posts < 0.1 ? 'almost none' : format.fixed(posts, posts < 10 ? 1 : 0));
  const average = ({ total, posts }: Mood): string => format.fixed(total / posts, 2);

  return {
    topics,

    behind: {
      scores: (posts: number) => `${count(posts, 'post')} ${is(posts)} still waiting to be scored, so sentiment leaves ${posts === 1 ? 'it' : 'them'} out.`,
      languages: (posts: number) => `The language of ${count(posts, 'post')} is not known yet, so counts may be too low.`,
      groups: (value: number) => `${topics(value)} ${is(value)} still waiting to be grouped, so loops and subjects may be incomplete.`,
    } satisfies Record<Analysed, unknown>,

    groups: {
      noTopics: (span: Period, filtered: boolean) => `No ${filtered ? 'matching ' : ''}topic was started${during(span)}.`,
      ungrouped: 'There are no loops or subjects to report here.',
      timelineKey: 'Each mark is a topic. Marks are darker where they overlap.',
      timelineAlt: (title: string, rows: string[]) => `Timeline: ${title}. ${rows.join('; ')}.`,
      between: (value: number, span: Span) => `${topics(value)}, ${format.days(span)}`,
    },

    loops: {
      title: 'Loops',
      chartTitle: 'Loops, and each time they came back',
      lead: (name: string, value: number, tied: boolean, all: number) =>
        `“${name}” ${all === 1 ? 'is the only loop that keeps coming back' : `${tied ? 'shares the lead among' : 'leads'} the ${count(all, 'loop')} that keep coming back`}, with ${topics(value)}.`,
      share: (looping: number, all: number) =>
        `${format.percent(looping / all)} of new topics are loops: ${format.number(looping)} of ${format.number(all)} ${looping === 1 ? 'says' : 'say'} the same as another topic.`,
      none: 'No loop has three topics over two or more days.',
      longer: (span: Period, value: number) => `${over(span)}, ${count(value, 'loop')} ${value === 1 ? 'has' : 'have'} three topics or more.`,
      row: (value: number, authors: number, days: number, last: number) =>
        `${topics(value)} by ${count(authors, 'member')}, typically ${apart(days)} apart, last on ${format.day(last)}`,
      backAgain: 'Back again',
      returned: (value: number, since: number) => `${count(value, 'new topic')}, first seen on ${format.day(since)}`,
    },

    loop: {
      title: (text: string) => `Asked before? “${text}”`,
      chartTitle: 'Each time it came up',
      found(name: string, value: number, span: Span | undefined, same: boolean): string {
        const times = value === 1 ? 'once' : value === 2 ? 'twice' : `${format.number(value)} times`;
        const isOneDay = span && format.day(span.start) === format.day(span.end - 1);
        const when = !span ? '' : isOneDay ? `, on ${format.day(span.start)}` : `, first on ${format.day(span.start)} and last on ${format.day(span.end - 1)}`;
        return same ? `Yes, ${times}: “${name}”${when}.` : `The closest loop is “${name}”. It came up ${times}${when}.`;
      },
      outside: (name: string, value: number, span: Period) => `Not${during(span)}, but “${name}” has ${topics(value)} at other times.`,
      inAll: (value: number) => `Over all time, it has ${topics(value)}.`,
      no: (searched: number, related: boolean) => `No: nothing says the same among ${topics(searched)}${related ? ', but these are related' : ''}.`,
      vague: 'That says too little to be compared. Add what it is about.',
      nothingToSearch: (filtered: boolean) => `There is no ${filtered ? 'matching ' : ''}topic to compare it with.`,
      newest: (shown: number, all: number) => `The newest ${shown} of ${format.number(all)}. The CSV has them all.`,
      related: 'Related',
      label: (title: string, author: string | null) => (author ? `${title}, by ${author}` : title),
      row: (time: number | null, posts: number, deleted: boolean) => `${time === null ? 'date unknown' : format.day(time)}, ${count(posts, 'post')}${deleted ? ', deleted' : ''}`,
      inPosts: 'mentioned in its posts',
      relatedRow: (value: number, last: number | null) => `${topics(value)}${last === null ? '' : `, ${value > 1 ? 'last ' : ''}on ${format.day(last)}`}`,
    },

    subjects: {
      title: 'Subjects',
      barsTitle: 'Subjects, by new topics',
      chartTitle: (grain: Grain) => `New topics per subject, by ${grain}`,
      lead: (name: string, value: number, tied: boolean, all: number, subjects: number) =>
        `“${name}” is ${subjects === 1 ? 'the only subject' : `${tied ? 'one of the largest' : 'the largest'} of ${count(subjects, 'subject')}`}, with ${format.number(value)} of ${count(all, 'new topic')} (${format.percent(value / all)}).`,
      none: (all: number) => `${count(all, 'topic')} ${all === 1 ? 'was' : 'were'} started, and none shares its subject with another topic.`,
      longer: (span: Period, value: number) => `${over(span)}, there ${is(value)} ${count(value, 'subject')}.`,
      largest: (shown: number, all: number) => `The largest ${shown} of ${format.number(all)}.`,
      row: (value: number, posts: number, authors: number) => `${topics(value)} by ${count(authors, 'member')}, ${count(posts, 'post')}`,
    },

    trending: {
      title: 'Trending',
      chartTitle: 'Rising terms, by posts',
      key: 'Surest rise first. Grey: the posts expected at its usual rate.',
      lead: (term: string, posts: number, usual: number, all: number) =>
        `“${term}” ${all === 1 ? 'is the one term that rose' : `rose most clearly, out of ${count(all, 'term')}`}: it is in ${count(posts, 'post')}, against ${expected(usual)} at its usual rate.`,
      none: (posts: number) => `Nothing is trending: in ${count(posts, 'post')}, no term rose by more than chance explains.`,
      against: (posts: number, span: Span) => `Usual rates come from ${count(posts, 'earlier post')}, dated ${format.days(span)}.`,
      tooFew: 'There is no earlier history to compare with, and the period has too few posts to compare its end with its start.',
      skipped: (source: string) => `${source} is left out: it has no earlier history to compare with, and too few posts.`,
      noHistory: (source: string | undefined, span: Span) =>
        `There is no earlier history${source ? ` of ${source}` : ''} to compare with, so the latest fifth of the posts (${format.days(span)}) is compared with the rest.`,
      sampled: (source: string, read: number, all: number) => `Counts for ${source} come from an even sample: ${format.number(read)} of its ${count(all, 'post')}.`,
      row: (posts: number, authors: number, usual: number) => `${count(posts, 'post')} by ${count(authors, 'member')}, against ${expected(usual)} expected`,
      inSample: (row: string, read: number) => `${row}, in a sample of ${format.number(read)}`,
      rising: 'Rising',
    },

    sentiment: {
      title: 'Sentiment',
      chartTitle: (grain: Grain) => `Sentiment, by ${grain}`,
      labels: { positive: 'Positive', neutral: 'Neutral', negative: 'Negative', counts: 'Scored posts', average: 'Average score, from 0 (negative) to 1 (positive)' },
      partial: (grain: Grain) => `Pale and hollow: only part of that ${grain} is counted.`,
      lead(mood: Mood, before?: Mood): string {
        const { posts, positive, negative } = mood;
        const [good, bad, plain] = wholeShares([positive, negative, posts - positive - negative]).map((share) => format.percent(share));
        const [now, then] = [average(mood), before && average(before)];
        const change = !before ? '' : now === then ? ', as in the period before' : `, ${mood.total / posts > before.total / before.posts ? 'up' : 'down'} from ${then} in the period before`;
        return `Of ${count(posts, 'scored post')}, ${good} are positive, ${bad} negative and ${plain} neutral. The average score is ${now}${change}.`;
      },
      none: 'No post of this period has a score.',
      unscored(posts: number, byLanguage: { lang: string | null; posts: number }[]): string {
        const listed = byLanguage.slice(0, LANGUAGES_LISTED).map((one) => `${format.number(one.posts)} in ${languageName(one.lang, 'en') ?? 'an unknown language'}`);
        return `${count(posts, 'post')} ${is(posts)} left out, as there is no model for the language: ${listed.join(', ')}${byLanguage.length > listed.length ? ' and others' : ''}.`;
      },
      most: { negative: 'Most negative topics', positive: 'Most positive topics' },
      row: (mood: Mood, side: 'positive' | 'negative') => `${format.number(mood[side])} of ${count(mood.posts, 'post')} ${side}, average ${average(mood)}`,
      alt: (title: string, finding: string) => `Stacked bar chart, with a line for the average score: ${title}. ${finding}`,
    },
  };
}
