import { fold } from '../../../model/text.js';
import { htmlToText } from '../../html-text.js';
import { isFirstPage, looseId, stemOf } from '../address.js';
import { MICRODATA } from '../engines.js';
import { readByProfile } from './by-profile.js';
import { readByStructure } from './by-structure.js';
import type { Draft, Method, Scene } from './draft.js';
import { readJsonLd, thingsOf } from './json-ld.js';
import { precision } from './stamps.js';
import type { View } from './view.js';

export interface Drafts {
  method: Method;
  drafts: Draft[];
}

const letters = (text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, '');
const lettersOf = ({ body }: Draft): string => letters(htmlToText(body, () => undefined));
const wholeCount = (drafts: Draft[]): number => drafts.filter(({ author, date }) => author && date).length;

/**
 * JSON-LD has exact names and times, but often only the opening post, on every page of its topic, and it has quotes as
 * plain text. So it completes the posts that the markup gives, and adds only those whose words the page shows.
 */
function withJsonLd({ outline }: View, found: Drafts, isTrusted: boolean): Drafts {
  const described = readJsonLd(thingsOf(outline));
  if (described.length === 0) return found;
  const texts = found.drafts.map(lettersOf);
  const drafts = [...found.drafts];
  const taken = new Set<number>();
  const unmatched = described.filter((one) => {
    const opening = lettersOf(one).slice(0, 60);
    const at = texts.findIndex((text, index) => !taken.has(index) && opening !== '' && (opening.length < 60 ? text === opening || text.endsWith(opening) : text.includes(opening)));
    const draft = drafts[at];
    if (!draft) return true;
    taken.add(at);
    const isFiner = !draft.date || (one.date && precision(one.date.printed) > precision(draft.date.printed));
    drafts[at] = { ...draft, author: isTrusted ? (draft.author ?? one.author) : (one.author ?? draft.author), date: isFiner ? one.date : draft.date };
    return false;
  });
  if (isTrusted) return { ...found, drafts };
  if (taken.size === 0 && described.length > wholeCount(drafts)) return { method: 'JSON-LD', drafts: described };
  const [shown, read] = [letters(outline.text({ start: 0, end: outline.spots.length })), texts.join('')];
  const missed = unmatched.filter((one) => {
    const opening = lettersOf(one).slice(0, 60);
    return opening !== '' && shown.includes(opening) && (one === described[0] ? !texts[0]?.includes(opening) && !drafts.some(({ author }, index) => index === 0 && author === one.author) : !read.includes(opening));
  });
  return { ...found, drafts: [...missed.filter((one) => one === described[0]), ...drafts, ...missed.filter((one) => one !== described[0])] };
}

/** A page's posts: by the engine's profile, else by what it declares for search engines, else by its repeated structure. */
export function draftsOf(view: View, topicId: string): Drafts {
  const { outline, stamps, profile, routes } = view;
  const isOwnLink = (href: string): boolean => {
    const path = view.resolve(href);
    return path === undefined || stemOf(path) === stemOf(view.path) || (routes.topicId(path) ?? looseId(path)) === topicId;
  };
  const scene: Scene = { outline, stamps, isOwnLink, isFirstPage: isFirstPage(view.path) };
  const profiled = readByProfile(scene, profile);
  if (profiled.some(({ date }) => date)) return withJsonLd(view, { method: 'profile', drafts: profiled }, true);

  const repeated = readByStructure(scene);
  const marked = outline.select(MICRODATA.body).length ? readByProfile(scene, MICRODATA) : [];
  // Many pages mark up only their opening post.
  const isMarked = wholeCount(marked) > 0 && wholeCount(marked) >= wholeCount(repeated);
  return withJsonLd(view, isMarked ? { method: 'microdata', drafts: marked } : { method: 'repeated structure', drafts: repeated }, false);
}
