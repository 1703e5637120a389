import { ASKING_WORDS, PLACEHOLDER_WORDS } from '../word-lists.js';
import { isTelling, type TitleWord } from '../wording.js';

/** From this many words on, a title with no telling word may still be a whole remark. */
const SHORTEST_REMARK = 3;

/** What a forum or a member puts where a title is missing: "Empty title 003", "(no subject)", "Sans titre". */
export function isPlaceholder(words: TitleWord[]): boolean {
  const plains = words.filter(({ kind }) => kind !== 'number').map(({ plain }) => plain);
  const { alone, lacking, title } = PLACEHOLDER_WORDS;
  const isMissing = plains.some((plain) => alone.has(plain)) || (plains.some((plain) => lacking.has(plain)) && plains.some((plain) => title.has(plain)));
  return isMissing && plains.every((plain) => alone.has(plain) || lacking.has(plain) || title.has(plain));
}

/** Whether a title needs its first post to say what the topic is about. */
export function saysLittle(words: TitleWord[]): boolean {
  return words.filter(isTelling).length < 2 || isPlaceholder(words);
}

/** Of a title that says little: it announces a question, and leaves the asking to its first post. "Rules question", "Need help". */
export function onlyAnnounces(words: TitleWord[]): boolean {
  return words.some(({ plain, tagged }) => !tagged && ASKING_WORDS.has(plain));
}

/** Of a title that says little: it is all that its author has to say, so that its copies are reposts. "Ça va les kheys ?" */
export function isRemark(words: TitleWord[]): boolean {
  const own = words.filter(({ tagged }) => !tagged);
  return own.length >= SHORTEST_REMARK && !onlyAnnounces(words) && (own.some(isTelling) || own.every(({ kind }) => kind === 'stop'));
}
