import { createHash } from 'node:crypto';
import type { Batch } from '../../model/post.js';
import type { PageRules, Task } from '../../model/source.js';
import type { Harvest, Memory, Site } from '../site.js';
import { Ledger } from './ledger.js';
import { pageKey } from './links.js';
import { pageReader, type Document, type Reading } from './page.js';
import { afterPage, matchesNothing, verdict, type Round } from './round.js';

interface Step {
  /** The start page that led here, which is the documents' forum. */
  index: string;
  /** A start page brings the time of its round. */
  startedAt?: number;
  /** Reading this task only fails the run, with these words. */
  failure?: string;
}

type Yield = Harvest<Step, Round>;

const GONE: Reading = { documents: [], links: [], lacks: 'page', title: () => '', shows: () => false };

function toBatch(documents: Document[], forumId?: string): Required<Pick<Batch, 'topics' | 'posts'>> {
  return {
    topics: documents.map(({ id, title, url }) => ({ id, title, url, forumId })),
    posts: documents.map(({ id, text, url, tags }) => ({ id, topicId: id, text, url, tags })),
  };
}

function problemOf(rules: PageRules, { lacks }: Reading): string | undefined {
  if (lacks === 'html') return 'it is not an HTML page';
  if (lacks === 'page') return 'it is a "not found" page';
  return lacks && matchesNothing(rules, lacks, lacks === 'follow' ? 'no link to another page of the site' : 'nothing');
}

/** Index pages that lead to undated documents. Every round reads every page once. */
export function pagesSite(rules: PageRules): Site<Step, Round> {
  const readPage = pageReader(rules);
  const starts = new Map(rules.urls.map((url) => [pageKey(url), url]));
  const [base = ''] = rules.urls;
  const fingerprint = createHash('sha256').update(JSON.stringify(rules)).digest('hex').slice(0, 8);

  /** A page that still waits keeps its place, so a crawl that is cut short again and again does reach its end. */
  function follow(links: string[], index: string, round: Round, ledger: Ledger): Task<Step>[] {
    return links.flatMap((key) => {
      const note = ledger.get(key);
      if (starts.has(key) || note.round === round.startedAt || note.queuedBy === fingerprint) return [];
      ledger.set(key, { ...note, queuedBy: fingerprint });
      return [{ key, path: key, lane: 'backfill', step: { index } }];
    });
  }

  /** Only a trunk page can fail a run. It takes a start page's key, so that the next poll replaces it. */
  function failing(failure: string | undefined): Task<Step>[] {
    return failure ? [{ key: pageKey(base), path: base, lane: 'fresh', trunk: true, step: { index: pageKey(base), failure } }] : [];
  }

  /** `key` is where the page was found, which a redirect sets apart from the task's. */
  function harvest(reading: Reading, key: string, task: Task<Step>, memory: Memory<Round>): Yield {
    const { index, startedAt = memory.state?.startedAt ?? 0 } = task.step;
    const ledger = new Ledger(memory);
    const problem = problemOf(rules, reading);
    const isStart = task.step.startedAt !== undefined;
    const lacksMarkup = reading.lacks === 'within' || reading.lacks === 'item';
    // Documents that can still be seen have not been taken down: the markup or the selector has changed.
    if (lacksMarkup ? ledger.get(key).ids?.some(reading.shows) : problem && isStart) throw new Error(problem);

    const ids = reading.documents.map(({ id }) => id);
    const vanished = [...new Set([task.key, key])].flatMap((one) => ledger.get(one).ids ?? []).filter((id) => !ids.includes(id));
    ledger.set(task.key, { round: startedAt });
    ledger.set(key, { round: startedAt, ids });

    const round = afterPage(memory.state?.startedAt === startedAt ? memory.state : { startedAt, last: memory.state?.last }, reading);
    const tasks = follow(reading.links, index, round, ledger);
    const ends = tasks.length === 0 && task.key === (round.last ?? [...starts.keys()].at(-1));
    const { topics, posts } = toBatch(reading.documents, index);
    return {
      forums: isStart ? [{ id: index, name: reading.title() }] : [],
      topics: [...topics, ...ledger.memos()],
      posts,
      deletedPosts: vanished,
      deletedTopics: vanished,
      tasks: ends ? failing(verdict(rules, round)) : tasks,
      state: { ...round, last: ends ? undefined : (tasks.at(-1)?.key ?? round.last) },
      // A page with no item is ordinary, such as an overview. Only a whole round of them is a fault.
      problem: reading.lacks === 'item' || (lacksMarkup && reading.lists) ? undefined : problem,
    };
  }

  return {
    base,
    poll: (_memory, startedAt) => [...starts].map(([key, path]) => ({ key, path, lane: 'fresh', trunk: starts.size === 1, step: { index: key, startedAt } })),
    recheck: () => [],
    read(page, task, memory) {
      if (task.step.failure) throw new Error(task.step.failure);
      return harvest(readPage(page), pageKey(page.url), task, memory);
    },
    // Left to the crawl, three dead links in a row would look like an outage.
    missing: (status, task, memory) =>
      (status === 404 || status === 410) && task.lane !== 'fresh' ? { ...harvest(GONE, task.key, task, memory), problem: `the site answered ${status}` } : undefined,
    skip: () => undefined,
    parse: (page) => toBatch(readPage(page).documents),
  };
}
