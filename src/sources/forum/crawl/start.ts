import type { Task } from '../../../model/source.js';
import { isAction, looseId, pathOf, rootOfPath, stemOf, withoutSession } from '../address.js';
import { crumbsOf } from '../page/heading.js';
import { readListPage, type ListPage } from '../page/list.js';
import { holds } from '../page/outline.js';
import { readTopicPage, type TopicPage } from '../page/topic.js';
import type { View } from '../page/view.js';
import { best, groupBy } from '../page/vote.js';
import { listKey } from './list-walk.js';
import type { StartStep, State } from './steps.js';

/** The paths at which to look for a board: its front page first, since the page that was named may be gone. */
export function startPaths(url: string): string[] {
  const path = withoutSession(pathOf(url));
  return [...new Set([rootOfPath(path) ?? path, path])];
}

export function startTask([path, ...others]: string[]): Task<StartStep>[] {
  return path === undefined ? [] : [{ key: 'start', path, lane: 'fresh', trunk: true, step: { kind: 'start', others } }];
}

/** The folder that most of the page's topics and forums are in. */
export function rootOf({ links, routes, path, outline, resolve, engine }: View): string {
  const roots = links.flatMap((link) => ((routes.topicId(link.path) ?? routes.forumId(link.path)) ? (rootOfPath(link.path) ?? []) : []));
  const declared = resolve(outline.$('base[href]').attr('href'));
  return best(groupBy(roots, (root) => root), ([, same]) => same.length)?.[0] ?? rootOfPath(path) ?? (declared ?? (engine ? path : '/')).replace(/[^/]*(\?.*)?$/, '');
}

/** An address with its numbers and titles taken out. */
function shapeOf(path: string): string {
  const parts = stemOf(path).replace(/=[^&]*/g, '=').split('/');
  const isFixed = (part: string, index: number): boolean => part.includes('?') || /^(forums?|boards?|categor(y|ies)|topics?|threads?)$/.test(part) || (index === 1 && parts.length > 2 && !/\d/.test(part));
  return parts.map((part, index) => (isFixed(part, index) ? part : (/^[a-z]?\d/.exec(part)?.[0].replace(/\d/, '0') ?? 'a'))).join('/');
}

/** What a page is, on a board whose addresses do not say. A lone post can be a list's introduction, and rows a topic's "see also". */
export function classify(view: View, root: string, orders?: State['orders']): { topic: TopicPage } | { list: ListPage } {
  const { routes, path } = view;
  const isList = routes.forumId(path) !== undefined || stemOf(path) === stemOf(root) || stemOf(path) === stemOf(rootOfPath(path) ?? '');
  const topic = isList ? undefined : readTopicPage(view, orders);
  if (topic?.posts.length && (topic.method !== 'repeated structure' || routes.topicId(path))) return { topic };
  const list = readListPage(view, root, orders);
  if (!topic?.posts.length) return { list };
  const rows = [...list.topics, ...list.forums, ...list.others].filter(({ spot, title, activeAt }) => activeAt && spot && title.length > spot.length * 0.1);
  const areRows = topic.blocks.length > 0 && topic.blocks.every((block) => rows.some(({ spot }) => spot && spot.start < block.end && block.start < spot.end));
  const below = list.ordered.filter((row) => row.activeAt && shapeOf(row.path) !== shapeOf(path) && looseId(row.path) !== topic.id);
  const areTexts = topic.posts.some(({ text }) => text.length > 40);
  const spanned = rows.filter(({ spot }) => spot && topic.blocks.some((block) => holds(block, spot) && spot.end - spot.start < (block.end - block.start) / 2));
  return ((areRows || below.length > topic.posts.length) && !areTexts) || new Set(spanned.map(({ spot }) => spot)).size > topic.posts.length || (topic.posts.length <= 2 && below.length > topic.posts.length) ? { list } : { topic };
}

export function looksLikeBoard(view: View): boolean {
  if (view.engine) return true;
  const found = classify(view, rootOf(view));
  if ('topic' in found) return true;
  const { topics, forums, others } = found.list;
  return topics.length + forums.length > 0 || others.filter(({ activeAt, spot }) => activeAt ?? (spot && /\d/.test(view.outline.text(spot)))).length > 1;
}

/** The pages above one, outermost first: its breadcrumbs, and the folders of its address that it links to. */
function pagesAbove(view: View): string[] {
  const { routes, links, path } = view;
  const folders = links.map((link) => link.path).filter((one) => stemOf(one) !== '/' && stemOf(path).startsWith(`${stemOf(one)}/`)).sort((a, b) => a.length - b.length);
  return [...new Set([...folders, ...crumbsOf(view).flatMap((crumb) => crumb.path ?? [])])].filter((one) => !routes.topicId(one) && !isAction(one) && stemOf(one) !== stemOf(path));
}

/** What the crawl knows after its first page: the engine, and the lists to read. */
export function firstState(view: View, found: ReturnType<typeof classify>): State {
  const { routes, profile, engine, path } = view;
  const root = rootOf(view);
  const own = 'topic' in found ? found.topic.path : path;
  const above = pagesAbove(view).filter((one) => stemOf(one) !== stemOf(own) && !('topic' in found && stemOf(own).replace(/\/\d+$/, '') === stemOf(one)));
  // The site's own front page is often a blog or a shop, so it is read only where nothing else is above a topic or a nested list.
  const isNested = 'topic' in found || stemOf(path).lastIndexOf('/') > 0 || routes.forumId(path) !== undefined;
  const isInFolder = above.some((one) => stemOf(path).startsWith(`${stemOf(one)}/`));
  const lists = engine ? [root, ...above.filter(routes.forumId)] : [...(isNested && !isInFolder ? ['/'] : []), ...above.filter((one) => stemOf(one) !== '/')];
  const front = 'topic' in found ? ((engine ? root : (above.find((one) => !isInFolder || stemOf(one) !== '/'))) ?? '/') : path;
  const paths = [front, ...(profile.lists ?? []).map((list) => root + list), ...lists];
  return { engine: engine ?? 'none', root, front, lists: Object.fromEntries(paths.toReversed().map((one) => [listKey(one, routes), { path: one, depth: 0, readAt: 0 }])), orders: {} };
}

/** The links that may lead from a bare front page to its forums. */
export function leads(view: View): string[] {
  return readListPage(view, rootOf(view)).others.map(({ path }) => path);
}
