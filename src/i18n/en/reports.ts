import type { Grain, Period, Span } from '../../model/period.js';
import type { Narrowing, Totals } from '../../model/question.js';
import type { Formats } from '../format.js';
import { grammar, KINDS } from './grammar.js';

/** The posts of the period before. `sofar` when both are cut at the same point; `unknown` when it is not all collected. */
export type Before = { posts: number; sofar: boolean } | 'unknown' | undefined;

/** The sentences of the rankings, the trend and the index, and the caveats of every report. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is part of the type of every language
export function englishReports(format: Formats) {
  const { count, posts, documents, period } = grammar(format);
  const postsOfAll = (value: number, share: number): string => `${posts(value)}${share < 1 ? ` (${format.percent(share)} of all)` : ''}`;

  function change(now: number, before: Before): string {
    if (before === undefined) return '.';
    if (before === 'unknown') return '. The period before is not fully collected, so there is no comparison.';
    const then = before.sofar ? 'at the same point of the period before' : 'in the period before';
    if (before.posts === now) return `, the same as ${then}.`;
    if (before.posts === 0) return `, against none ${then}.`;
    return `, ${now > before.posts ? 'up' : 'down'} ${format.percent(Math.abs(now - before.posts) / before.posts)} from ${format.number(before.posts)} ${then}.`;
  }

  return {
    posts,
    period,
    titled: (title: string, span: Period) => `${title}, ${period(span)}`,

    report: {
      topUsers: 'Top users',
      topTopics: 'Top topics',
      byPosts: (title: string) => `${title}, by posts`,
      trend: (grain: Grain) => `Posts per forum, by ${grain}`,
      digest: (source?: string) => (source ? `Digest of ${source}` : 'Digest'),
      topUser: (name: string, value: number, share: number, tied: boolean) =>
        `${name} ${tied ? 'shares the lead' : 'leads'} with ${postsOfAll(value, share)}.`,
      topTopic: (title: string, value: number, share: number, tied: boolean) =>
        `“${title}” ${tied ? 'shares the lead' : 'leads'} with ${postsOfAll(value, share)}.`,
      busiestForum: (name: string, value: number, share: number, tied: boolean) =>
        `${name} is ${tied ? 'one of the busiest forums' : 'the busiest forum'}, with ${postsOfAll(value, share)}.`,
      totals: (totals: Totals, before: Before) =>
        `${count(totals.authors, 'member')}${totals.topics ? ` in ${count(totals.topics, 'topic')}` : ''} wrote ${posts(totals.posts)}${change(totals.posts, before)}`,
      unranked: { author: 'No post has an author.', topic: 'No post is in a topic.' },
      undatedCounted: (value: number) => `This report covers ${documents(value)}.`,
      undatedLeftOut: (value: number) => `This report leaves out ${count(value, 'document')} with no date or author.`,
      undatedToo: 'with undated documents',
      empty: (span: Period, filtered: boolean) => `No ${filtered ? 'matching ' : ''}posts${span.kind === 'all' ? '' : ` for ${period(span)}`}.`,
      dataRuns: (span: Span, filtered: boolean) => `${filtered ? 'Matching posts are' : 'The stored posts are'} dated ${format.days(span)}.`,
      nothingYet: 'Nothing has been collected yet.',
      filter: (kind: Narrowing, name: string) => `${KINDS[kind]} ${name}`,
      generatedSource: (name: string) => `${name} (generated data)`,
      sourceCount: (value: number) => count(value, 'source'),
      collectedFrom: (time: number) => `collected from ${format.day(time)} on`,
      noForum: '(no forum)',
      otherForums: (value: number) => count(value, 'other forum'),
      firstBars: (shown: number, all: number) => `The first ${shown} of ${format.number(all)}. The CSV has them all.`,
      partial: (grain: Grain) => `Dashed and hollow: only part of that ${grain} is counted.`,
      ownScales: 'Each panel has its own scale.',
      barsAlt: (title: string, bars: string[]) => `Bar chart: ${title}. ${bars.join('; ')}.`,
      linesAlt: (title: string, lines: string[]) => `Line chart: ${title}. In all: ${lines.join('; ')}.`,
    },

    index: {
      title: 'Index of tags',
      chartTitle: 'Most frequent tags, by topics',
      topics: (value: number) => count(value, 'topic'),
      lead: (tag: string, value: number, tied: boolean, tags: number, tagged: number) =>
        `“${tag}” is ${tied ? 'one of the most frequent tags' : 'the most frequent tag'}, in ${count(value, 'topic')}. The index holds ${count(tags, 'tag')} over ${count(tagged, 'topic')}.`,
      one: (tag: string, value: number) => `“${tag}” is a tag of ${count(value, 'topic')}.`,
      noTags: 'Nothing here has a tag.',
      link: (linked: boolean): string => (linked ? 'open' : 'no link'),
    },

    caveat: {
      generated: (source: string) => `${source} is generated data: its members and posts are made up.`,
      stale: (source: string, lastSuccess: number | null, error?: string) =>
        `The data of ${source} is stale: ${lastSuccess ? `it was last collected on ${format.moment(lastSuccess)}` : 'no collection has succeeded yet'}.${error ? ` Collection failed: ${error}.` : ''}`,
      backfilling: (source: string, from: number) => `The history of ${source} is still being collected. Counts before ${format.moment(from)} may be too low.`,
      catchingUp: (source: string) => `Recent posts of ${source} are still being collected, so counts may be too low.`,
      startsAt: (source: string, from: number) => `${source} is collected from ${format.day(from)} on. For older posts, set its "since:" in the config.`,
      longTopics: (source: string) => `Very long topics of ${source} are still being collected, so their counts may be too low.`,
      pagesWaiting: (source: string, pages: number) => `${source} is still being collected (${count(pages, 'page')} queued), so counts may be too low.`,
      failingPages: (source: string, pages: number) => `${count(pages, 'page')} of ${source} could not be read, so counts may be too low.`,
      zipped: (name: string) => `${name} is zipped to fit the size limit.`,
      cut: (name: string, kept: number, all: number) =>
        `${name} is cut to its first ${format.number(kept)} rows of ${format.number(all)} to fit the size limit. ${name === 'posts.csv' ? '"boucle export posts" gives every post' : '"boucle ask --out" saves it whole'}.`,
      leftOut: (name: string) => `${name} is too large to attach.`,
      bundled: (files: number, name: string) => `${count(files, 'file')} are in ${name}, as one message cannot carry so many.`,
      noChart: (error: string) => `A chart could not be drawn: ${error}.`,
      rowsLeftOut: 'Some rows do not fit in this message.',
    },
  };
}
