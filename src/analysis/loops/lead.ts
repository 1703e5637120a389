import { GREETINGS } from '../word-lists.js';
import { wordsOf, type Word } from '../words.js';

/** How many of a first post's telling words stand in for a title. */
const TELLING_WORDS = 14;
const MOST_WORDS = 60;
const CHARACTERS_READ = 2000;

const BY_FIRST_WORD = new Map<string, string[][]>();
for (const phrase of GREETINGS) BY_FIRST_WORD.set(phrase[0] ?? '', [...(BY_FIRST_WORD.get(phrase[0] ?? '') ?? []), phrase]);

/** Without the greetings, apologies and thanks that any post may hold. */
export function withoutGreetings<One extends Word>(words: One[]): One[] {
  let until = 0;
  return words.filter(({ plain }, at) => {
    for (const phrase of BY_FIRST_WORD.get(plain) ?? []) if (phrase.every((one, offset) => words[at + offset]?.plain === one)) until = Math.max(until, at + phrase.length);
    return at >= until;
  });
}

/** The start of a first post's prose, as far as it is compared. Greetings stay only where there is nothing else, which tells such a post from none. */
export function leadOf(prose: string): string {
  const all = wordsOf(prose.slice(0, CHARACTERS_READ));
  const own = withoutGreetings(all);
  let telling = 0;
  return (own.length ? own : all)
    .filter(({ kind }, index) => index < MOST_WORDS && (telling += Number(kind === 'strong')) <= TELLING_WORDS)
    .map(({ spelling }) => spelling)
    .join(' ');
}
