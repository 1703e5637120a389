import type { TopicPage } from './topic.js';

export const NO_POSTS = 'it holds no posts. It may need a login, or its markup may have changed';

const doubtOf = ({ sampleDate }: TopicPage): string => `nothing on the page tells whether "${sampleDate}" has its day or its month first`;

export const guessOf = (read: TopicPage): string => `${doubtOf(read)}. It was read as ${read.calendar.order}; "date_order:" settles that`;

/** A guess at day and month may be shown, but is stored only where the board's language backs it. */
export function refuseGuess(read: TopicPage): void {
  if (read.doubt && !read.doubt.byLanguage) throw new Error(`${doubtOf(read)}. Set "date_order:" to dmy or mdy`);
}
