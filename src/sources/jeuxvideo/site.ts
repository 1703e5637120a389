import type { Task } from '../../model/source.js';
import type { Harvest, Memory, Page, Site } from '../site.js';
import { listPath, readAddress } from './address.js';
import { isMissingTopic, readForumPage } from './page.js';
import { followPage, followRow, pageBelow, topicTask, type Memo, type TopicStep, type TopicTask } from './topic-walk.js';

const EXAMPLE = 'https://www.jeuxvideo.com/forums/0-51-0-1-0-1-0-blabla-18-25-ans.htm';
const NO_TOPICS = 'it lists no topics. The markup may have changed';
const NO_POSTS = 'it holds no posts. The markup may have changed';

/** A walk down the topic lists, as far as `downTo`: the newest activity that an earlier walk saw, or 0. */
interface ListStep {
  kind: 'list';
  page: number;
  downTo: number;
}

interface State {
  listedUntil: number;
}

type Step = ListStep | TopicStep;
type Yield = Harvest<Step, State>;

const memoOf = (memory: Memory<State>, topicId: string): Memo | undefined => memory.topicMemo(topicId) as Memo | undefined;

function onTopicPage(page: Page, task: TopicTask, memory: Memory<State>): Yield {
  const topicId = task.step.address.topic;
  if (isMissingTopic(page.text)) return { deletedTopics: [topicId] };
  const served = readForumPage(page);
  const { topic, posts, forums } = served;
  if (topic?.id !== topicId) throw new Error(`it shows ${topic ? `topic ${topic.id}` : 'a topic list'} in place of topic ${topicId}`);
  if (posts.length === 0 && served.pageCount >= task.step.page) throw new Error(NO_POSTS);
  const { memo, tasks, problem } = followPage(task, served, memoOf(memory, topicId));
  return { forums, topics: [{ ...topic, memo }], posts, tasks, problem: served.problem ?? problem, retry: task };
}

export function jeuxvideoSite(url: string, withPinned: boolean): Site<Step, State> {
  const start = readAddress(url);
  if (!start) throw new Error(`${url} names no forum. Use the address of a topic list, such as ${EXAMPLE}`);
  // A topic's address lacks its forum's slug, and the site redirects a wrong one.
  const forum = { forum: start.forum, slug: start.mode === '0' ? start.slug : 'forum' };

  function listTask(page: number, downTo: number, time?: number): Task<Step> {
    const isPoll = page === 1;
    const lane = isPoll || downTo ? 'fresh' : 'backfill';
    return { key: isPoll ? 'list' : `list:${downTo}`, path: listPath(forum, page), lane, time, trunk: true, conditional: isPoll, step: { kind: 'list', page, downTo } };
  }

  function onList(page: Page, step: ListStep, memory: Memory<State>): Yield {
    const list = readForumPage(page);
    if (list.rows.length === 0) throw new Error(NO_TOPICS);
    const followed = list.rows
      .filter((row) => withPinned || !row.topic.pinned)
      .map((row) => ({ topic: row.topic, ...followRow(row, memoOf(memory, row.topic.id)) }));
    const times = list.rows.filter((row) => !row.topic.pinned).map((row) => row.topic.activeAt);
    const oldest = Math.min(...times, page.fetchedAt);
    const goesOn = list.page === step.page && list.page < list.pageCount && oldest >= step.downTo;
    return {
      forums: list.forums,
      topics: followed.map(({ topic, memo }) => ({ ...topic, memo })),
      tasks: [...followed.flatMap(({ tasks }) => tasks), ...(goesOn ? [listTask(step.page + 1, step.downTo, oldest)] : [])],
      state: { listedUntil: Math.max(memory.state?.listedUntil ?? 0, ...times) },
      problem: list.problem,
    };
  }

  return {
    base: new URL('/', url).href,

    poll: ({ state }) => [listTask(1, state?.listedUntil ?? 0)],

    recheck: (topicIds, memory) => topicIds.flatMap((id) => memoOf(memory, id) ?? []).map(({ address }) => topicTask({ kind: 'recheck', address, page: 1 })),

    read(page, task, memory) {
      const { step } = task;
      return step.kind === 'list' ? onList(page, step, memory) : onTopicPage(page, { ...task, step }, memory);
    },

    missing: (status, { step }) => (status === 410 && step.kind !== 'list' ? { deletedTopics: [step.address.topic] } : undefined),

    skip: ({ step, time }, memory) => (step.kind === 'list' ? undefined : pageBelow(step, memoOf(memory, step.address.topic), time)),

    parse(page) {
      if (isMissingTopic(page.text)) throw new Error('it is what the site serves for a topic that does not exist');
      const { forums, rows, topic, posts, problem } = readForumPage(page);
      if (rows.length + posts.length === 0) throw new Error(topic ? NO_POSTS : NO_TOPICS);
      return { forums, topics: topic ? [topic] : rows.map((row) => row.topic), posts, problem };
    },
  };
}
