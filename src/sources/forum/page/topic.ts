import type { Forum, Post } from '../../../model/post.js';
import { toMoment } from '../../dates/moment.js';
import { isDetour, isFirstPage, withoutPaging } from '../address.js';
import { calendarOf, type Orders, type PageCalendar } from './calendar.js';
import type { Draft, Method } from './draft.js';
import { draftsOf, type Drafts } from './drafts.js';
import { readFlarum } from './flarum.js';
import { forumOf, identify, titleOf } from './heading.js';
import { closest, type Range } from './outline.js';
import { contentOf } from './own-words.js';
import { markersOf, type Marker } from './post-ids.js';
import type { View } from './view.js';

/** A post that has yet to be given its topic and its id. */
export type Shown = Omit<Post, 'id' | 'topicId'> & Pick<Marker, 'id' | 'number'> & Required<Pick<Post, 'between' | 'url'>>;

export interface TopicPage extends PageCalendar {
  id: string;
  /** The address names the id in a known way. */
  certain: boolean;
  /** The path of the topic's first page. */
  path: string;
  isFirst: boolean;
  title?: string;
  forum?: Forum;
  tags?: string[];
  method: Method;
  posts: Shown[];
  blocks: Range[];
  /** One date as the page prints it. */
  sampleDate?: string;
  /** Every date names its offset, so the board's zone plays no part. */
  isZoned: boolean;
  /** Why some posts were left out. */
  problem?: string;
}

/** Posts whose author is not named count together. */
const NOBODY = 'Guest';

function whyUndated({ date }: Draft, { options }: View): string {
  if (!date) return 'no date was found in it';
  return `"${date.text}" is not a date${date.printed.day.kind === 'numeric' ? ` in the order of the others${options.dateOrder ? `, "date_order: ${options.dateOrder}"` : ''}` : ''}`;
}

/** A copy of another post of the page, in the box of the best answer. */
function isHighlight(draft: Draft, all: Draft[], { outline }: View): boolean {
  const isFeatured = ({ body: [node] }: Draft): boolean => {
    const spot = node && outline.spotOf(node);
    return spot !== undefined && closest(spot, ({ words }) => /solution|accepted|best ?answer|featured/.test(words)) !== undefined;
  };
  return isFeatured(draft) && all.some((other) => other.author === draft.author && other.date?.text === draft.date?.text && !isFeatured(other));
}

export function readTopicPage(view: View, known?: Orders): TopicPage {
  const { outline, profile, page } = view;
  const embedded = view.engine === 'flarum' && !profile.post ? readFlarum(outline)?.topic : undefined;
  const { id, path, certain } = identify(view);
  const { method, drafts: found }: Drafts = embedded ? { method: 'embedded data', drafts: embedded.drafts } : draftsOf(view, id);
  const drafts = found.filter((draft) => !isHighlight(draft, found, view));
  const blocks = drafts.flatMap(({ block }) => block ?? []);
  const bodies = drafts.flatMap(({ body, without }) => (without?.length ? [] : body.flatMap((node) => outline.spotOf(node) ?? [])));
  const dating = calendarOf(view, drafts.flatMap(({ date }) => date?.printed ?? []), { posts: blocks, bodies }, known);
  const markers = markersOf(view, drafts);

  const posts: Shown[] = [];
  const undated: Draft[] = [];
  for (const [index, draft] of drafts.entries()) {
    const { link, isCopy, ...marker } = markers[index] as Marker;
    if (isCopy) continue;
    const moment = draft.date && toMoment(draft.date.printed, dating.calendar);
    if (moment) posts.push({ ...marker, ...moment, author: draft.author || NOBODY, ...contentOf(draft, outline, profile), url: new URL(page.url).origin + link });
    // An advertisement is dressed as a post, but has neither a date nor an id.
    else if (draft.date ?? Number(marker.id?.replace(/\D/g, '') ?? marker.number ?? 0)) undated.push(draft);
  }
  const title = embedded?.title ?? titleOf(view);
  return {
    ...dating,
    id,
    certain,
    path: withoutPaging(path),
    isFirst: isFirstPage(view.path) && !isDetour(view.path) && !/[?&;]p=\d/.test(view.path),
    title,
    forum: embedded?.forum ?? forumOf(view, id, title, blocks[0]),
    tags: embedded?.tags,
    method,
    posts,
    blocks,
    sampleDate: drafts.find(({ date }) => date?.printed.day.kind === 'numeric')?.date?.text,
    isZoned: drafts.every(({ date }) => !date || date.printed.clock?.offsetMinutes !== undefined),
    problem: undated[0] && `${undated.length} of ${drafts.length} posts could not be read (${whyUndated(undated[0], view)})`,
  };
}
