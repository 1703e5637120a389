import type { Span } from '../../model/period.js';
import type { Totals } from '../../model/question.js';
import type { RunResult } from '../../model/source.js';
import type { Formats } from '../format.js';
import { grammar } from './grammar.js';

/** The sentences of `status` and `rescrape`. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is part of the type of every language
export function englishStatus(format: Formats) {
  const { count, posts, documents } = grammar(format);

  return {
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
  };
}
