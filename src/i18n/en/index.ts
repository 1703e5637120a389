import type { Grain, Period, Span } from '../../model/period.js';
import type { NameKind, Narrowing, Totals } from '../../model/question.js';
import type { RunResult } from '../../model/source.js';
import { englishAccess } from './access.js';
import { englishCustody } from './custody.js';
import { englishHealth } from './health.js';
import { englishSearch } from './search.js';
import { englishTeam } from './team.js';
import { englishAnalysis } from './analysis.js';
import { englishQuestions } from './questions.js';
import { englishStreams } from './streams.js';
import { formats } from '../format.js';

/** The posts of the period before. `sofar` when both are cut at the same point; `unknown` when it is not all collected. */
export type Before = { posts: number; sofar: boolean } | 'unknown' | undefined;

const KINDS: Record<NameKind | Narrowing, string> = { source: 'source', forum: 'forum', user: 'user', lang: 'language', tag: 'tag', where: 'where', in: 'in' };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function english(zone: string) {
  const format = formats('en-GB', zone);
  const count = (value: number, noun: string): string => `${format.number(value)} ${noun}${value === 1 ? '' : 's'}`;
  const posts = (value: number): string => count(value, 'post');
  const documents = (value: number): string => count(value, 'undated document');
  const period = (span: Period): string => (span.kind === 'all' ? 'all time' : span.kind === 'hours' ? format.moments(span) : format.days(span));
  const postsOfAll = (value: number, share: number): string => `${posts(value)}${share < 1 ? ` (${format.percent(share)} of all)` : ''}`;
  const wayOut = (suggestion: string | undefined, otherwise: string): string => (suggestion ? `Did you mean "${suggestion}"?` : otherwise);

  function change(now: number, before: Before): string {
    if (before === undefined) return '.';
    if (before === 'unknown') return '. The period before is not fully collected, so there is no comparison.';
    const then = before.sofar ? 'at the same point of the period before' : 'in the period before';
    if (before.posts === now) return `, the same as ${then}.`;
    if (before.posts === 0) return `, against none ${then}.`;
    return `, ${now > before.posts ? 'up' : 'down'} ${format.percent(Math.abs(now - before.posts) / before.posts)} from ${format.number(before.posts)} ${then}.`;
  }

  return {
    format,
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

    ...englishAnalysis(format, count, period),

    ...englishQuestions(format, count, wayOut),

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

    streams: englishStreams(format),
    health: englishHealth(format),
    search: englishSearch(format),
    custody: englishCustody(format),
    team: englishTeam(format),
    access: englishAccess(format),

    status: {
      title: 'Status',
      noSources: 'No source is set up. Add one under "sources:" in boucle.yaml.',
      summary: (sources: number, failing: string[], all: number) =>
        `${count(sources, 'source')} with ${posts(all)}. ${failing.length ? `Collection is failing for ${failing.join(', ')}.` : 'No collection is failing.'}`,
      address: 'Address',
      lastSuccess: 'Last success',
      lastImport: 'Last import',
      succeeded: (time: number | null, running: boolean) => `${time ? format.moment(time) : 'none yet'}${running ? ' (collecting now)' : ''}`,
      stored: 'Stored',
      counts: (totals: Totals, span?: Span) =>
        `${posts(totals.posts)}, ${count(totals.topics, 'topic')}, ${count(totals.authors, 'member')}${span ? `, dated ${format.days(span)}` : ''}`,
      documents,
      history: 'Back-fill',
      notStarted: 'not started',
      imported: 'none: it is imported from files',
      queued: (pages: number) => `under way (${count(pages, 'page')} queued)`,
      complete: (from: number) => (from ? `complete back to ${format.day(from)}` : 'complete'),
      underWay: (reached: number, goal: number, pages: number) =>
        `${reached > goal ? `has reached ${format.day(reached)}, going back to ${goal ? format.day(goal) : 'the first post'}` : 'catching up'} (${count(pages, 'page')} queued)`,
      failingPages: 'Pages to try again',
      lastError: 'Last error',
      noError: 'none',
      error: (time: number, message: string) => `${format.moment(time)}: ${message}`,
      undelivered: (to: string, dueAt: number, error: string) => `The digest of ${format.moment(dueAt)} has not reached ${to}, and is being retried: ${error}`,
    },

    rescrape: {
      title: 'Rescrape',
      started: (sources: string[], full: boolean) => `Started collecting ${sources.join(', ')}${full ? ' again, history included' : ''}.`,
      joined: (sources: string[]) => `Joined the run already under way for ${sources.join(', ')}.`,
      notFollowed: (source: string) => `"${source}" is stored but is not in the config, so it cannot be collected.`,
      finished: (added: number, failed: string[]) =>
        failed.length ? `Collection failed for ${failed.join(', ')}.` : `Finished with ${count(added, 'new post')}.`,
      stillRunning: (added: number) => `${count(added, 'new post')} so far. Collection goes on in the background: "status" shows its progress.`,
    },

    /** What one run of collection came to. */
    run({ outcome, added, edited, deleted, requests, failedPages, rejected, error }: RunResult): string {
      const work = `${count(added, 'new post')}, ${format.number(edited)} edited, ${format.number(deleted)} deleted, ${rejected === undefined ? `in ${count(requests, 'request')}` : count(rejected, 'bad line')}`;
      if (outcome === 'failed' || outcome === 'blocked') return `${outcome === 'failed' ? 'failed: ' : ''}${error}${added ? ` (after ${work})` : ''}`;
      return `${outcome === 'stopped' ? 'stopped after ' : ''}${work}${failedPages ? `; ${count(failedPages, 'page')} could not be read (the last: ${error})` : ''}`;
    },

    help: {
      title: 'Boucle',
      intro: 'Type /boucle, a command, and any options as key:value. Put quotes round a value that holds spaces.',
      commands: 'Commands',
      options: 'Options',
      adminsOnly: (description: string) => `${description} (admins only)`,
      underData: (description: string) => `${description} (under /boucle-data on Discord)`,
      withDefault: (description: string, value?: string) => (value ? `${description}. Default: ${value}` : description),
      tryNext: 'Try next',
    },

    error: {
      usageTitle: 'That did not work',
      refusedTitle: 'For admins only',
      failedTitle: 'Something went wrong',
      adminsOnly: (command: string) => `Only admins can run ${command}: those of this workspace or server, and those under "admins:" in Boucle's config.`,
      tooLong: (most: number) => `A command can be at most ${format.number(most)} characters long.`,
      unknownCommand: (name: string, suggestion: string | undefined, all: string[]) => `Unknown command "${name}". ${wayOut(suggestion, `The commands are ${all.join(', ')}.`)}`,
      unknownOption: (key: string, suggestion: string | undefined, all: string[]) => `Unknown option "${key}". ${wayOut(suggestion, `The options are ${all.join(', ')}.`)}`,
      strayWord: (word: string, suggestion: string | undefined, all: string[]) =>
        `It is not clear what "${word}" stands for. ${wayOut(suggestion, `Write key:value${all.includes('period') ? ', such as period:7d' : ''}, with quotes round spaces. The options are ${all.join(', ')}.`)}`,
      twice: (key: string) => `"${key}" is given twice.`,
      noValue: (key: string) => `"${key}:" needs a value.`,
      noText: (command: string, example?: string) => `"${command}" needs some words${example ? `, as in "${example}"` : ''}.`,
      badPeriod: (value: string, suggestion?: string) =>
        `"${value}" is not a period. ${wayOut(suggestion, 'Use 24h, 7d, 12mo, today, yesterday, 2022, 2022-05, 2022-05-01..2022-06-15 or all.')}`,
      badLimit: (value: string) => `"${value}" is not a limit. Use a whole number from 1, or all.`,
      badCount: (key: string, value: string) => `"${key}" cannot be "${value}". Use a whole number from 1.`,
      badDuration: (key: string, value: string, mostDays: number) => `"${key}" cannot be "${value}". Use a length of time such as 500ms, 10s, 5m, 1h or 7d, from 1ms to ${mostDays}d.`,
      badChoice: (key: string, value: string, suggestion: string | undefined, choices: readonly string[]) =>
        `"${key}" cannot be "${value}". ${wayOut(suggestion, `Use one of ${choices.join(', ')}.`)}`,
      unknownName: (kind: NameKind, name: string, suggestion: string | undefined, some: string[], more: boolean) =>
        `Unknown ${KINDS[kind]} "${name}". ${wayOut(suggestion, some.length ? `Known: ${some.join(', ')}${more ? ' and others' : ''}.` : `No stored post has a ${KINDS[kind]}.`)}`,
      tooManyPeriods: (grain: Grain, most: number) => `That is more than ${count(most, grain)}. Use a shorter period, or by:month.`,
    },

    slack: {
      notInChannel: 'Boucle is not in this conversation, so it cannot attach charts and CSV files. Type /invite @Boucle in a channel, then ask there.',
      noScope: 'Boucle may not upload files. Give the app the files:write scope and reinstall it.',
      uploadRefused: (code: string) => `Slack refused the files (${code}). Ask a workspace admin to check the file-sharing settings and storage.`,
      uploadFailed: (cause: string) => `The files could not be uploaded (${cause}). Try again in a moment.`,
      cannotPost: (channel: string, code: string) => `Boucle cannot post in ${channel} (${code}). Check the channel id, and type /invite @Boucle there.`,
    },

    discord: {
      noPermission: 'Boucle may not attach charts and CSV files here. Give it the Attach Files and Embed Links permissions in this channel.',
      uploadFailed: (cause: string) => `The files could not be uploaded (${cause}). Try again, or ask for less.`,
      cannotPost: (channel: string, cause: string) =>
        `Boucle cannot post in ${channel} (${cause}). Check the channel id, and give it the View Channel and Send Messages permissions there.`,
      commands: 'Reports on the community',
      dataCommands: 'Tables of the collected data',
      adminCommands: 'Boucle commands for admins',
    },
  };
}

export type Messages = ReturnType<typeof english>;
