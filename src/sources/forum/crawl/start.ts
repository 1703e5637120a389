import type { Task } from '../../../model/source.js';
import { looseId, pathOf, rootOfPath, stemOf, withoutSession } from '../address.js';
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
const shapeOf = (path: string): string => stemOf(path).replace(/=[^&]*/g, '=').split('/').map((part, index, all) => (/\d/.test(part) && !part.includes('?') ? '0' : index > 1 || all.length === 2 ? part.replace(/^[\w-]+$/, 'a') : part)).join('/');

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
  return ((areRows || below.length > topic.posts.length) && !areTexts) || new Set(spanned.map(({ spot }) => spot)).size > topic.posts.length || (topic.posts.length === 1 && below.length > 1) ? { list } : { topic };
}

export function looksLikeBoard(view: View): boolean {
  if (view.engine) return true;
  const found = classify(view, rootOf(view));
  if ('topic' in found) return true;
  const { topics, forums, others } = found.list;
  return topics.length + forums.length > 0 || others.filter(({ activeAt, spot }) => activeAt ?? (spot && /\d/.test(view.outline.text(spot)))).length > 1;
}

/** What the crawl knows after its first page: the engine, and the lists to read. A topic's page names those in its breadcrumbs. */
export function firstState(view: View, isTopic: boolean): State {
  const { routes, profile, engine, path } = view;
  const root = rootOf(view);
  const crumbs = isTopic || routes.forumId(path) ? crumbsOf(view).flatMap((crumb) => (crumb.path && !routes.topicId(crumb.path) && stemOf(crumb.path) !== stemOf(path) ? crumb.path : [])) : [];
  const front = isTopic ? (engine ? root : (crumbs.findLast((crumb) => stemOf(path).startsWith(stemOf(crumb)) && !routes.forumId(crumb)) ?? crumbs[0] ?? '/')) : path;
  const paths = [front, ...(profile.lists ?? []).map((list) => root + list), ...(engine ? [root] : []), ...crumbs.filter((crumb) => stemOf(crumb) !== '/')];
  const lists = Object.fromEntries(paths.toReversed().map((one) => [listKey(one, routes), { path: one, depth: 0, readAt: 0 }]));
  return { engine: engine ?? 'none', root, front, lists, orders: {} };
}
