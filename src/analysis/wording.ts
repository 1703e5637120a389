import { wordsOf, type Word } from './words.js';

const LONGEST_TITLE = 600;
const MOST_WORDS = 60;
/** How many of a first post's telling words stand in for a title. */
const LEAD_WORDS = 14;
const BRACKETED = /[[【{][^\][】{}]{1,30}[\]】}]/g;
/** A word in capitals or brackets that is set off from the rest: "CHOC : …", "(résolu) …". */
const OPENING_TAG = /^[^\p{L}\p{N}(]*(?:\p{Lu}{3,15}\s*(?::|!+|\||\s[-–—])|\([^()]{1,20}\))\s/u;

/** What a topic is compared by. `lead` is the start of its first post, and null where the title says enough. */
export interface TopicText {
  title: string;
  lead: string | null;
}

export interface TitleWord extends Word {
  /** It stands in a tag such as `[ALERTE]`. */
  tagged: boolean;
}

export const isTelling = ({ kind, tagged }: Pick<TitleWord, 'kind' | 'tagged'>): boolean => kind === 'strong' && !tagged;

function distinct(words: TitleWord[]): TitleWord[] {
  return words.filter((word, index) => words.findIndex(({ term, kind }) => term === word.term && kind === word.kind) === index);
}

/** A tag in capitals is there to draw the eye, and does not say what the topic is about. */
function marked(text: string, tagged: boolean): TitleWord[] {
  return wordsOf(text)
    .slice(0, MOST_WORDS)
    .map(({ term, plain, spelling, kind }) => ({ term, plain, spelling, kind: tagged && kind === 'strong' && /^\p{Lu}{4,}$/u.test(spelling) ? 'weak' : kind, tagged }));
}

/** A title's distinct words. Where only its tags say anything, they are its words. */
export function titleWords(whole: string): TitleWord[] {
  const title = whole.slice(0, LONGEST_TITLE);
  const tags: string[] = [];
  const take = (tag: string): string => (tags.push(tag), ' ');
  const words = marked(title.replace(BRACKETED, take).replace(OPENING_TAG, take), false);
  if (tags.length === 0) return distinct(words);
  const saysSomething = words.some(({ kind }) => kind === 'strong') || words.length > 2;
  return distinct([...words, ...marked(tags.join(' '), saysSomething)]);
}

/** Whether a title needs its first post to say what the topic is about. */
export function saysLittle(words: TitleWord[]): boolean {
  return words.filter(isTelling).length < 2;
}

/** The start of a first post's prose, as far as it is compared. */
export function leadOf(prose: string): string {
  let telling = 0;
  return wordsOf(prose.slice(0, 2000))
    .filter(({ kind }, index) => index < MOST_WORDS && (telling += Number(kind === 'strong')) <= LEAD_WORDS)
    .map(({ spelling }) => spelling)
    .join(' ');
}

/** A title that says little, with the start of its first post. */
export function withLead(title: TitleWord[], lead: string): TitleWord[] {
  return distinct([...title.filter(isTelling), ...marked(lead, false)]);
}
