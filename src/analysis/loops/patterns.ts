import type { KnownLoop } from '../../model/analysis.js';
import { fold } from '../../model/text.js';
import { squeeze } from '../stem.js';

/** Words, signs such as "€" and an ellipsis, with single spaces between them. Other punctuation and emoji are dropped. */
function spaced(text: string): string {
  return squeeze(fold(text))
    .replace(/\.{3,}|[\p{Sc}\p{Sm}]|[^\p{L}\p{M}\p{N}*]/gu, (sign) => (/^(?:\.{3}|[\p{Sc}\p{Sm}])/u.test(sign) ? ` ${sign.slice(0, 3)} ` : ' '))
    .replace(/ +/g, ' ')
    .trim();
}

function holdsInOrder(text: string, pieces: string[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    const at = text.indexOf(piece, from);
    // One space can end a piece and begin the next.
    from = at + piece.trimEnd().length;
    return at >= 0;
  });
}

/** Gives the name of the first loop with a pattern that a title holds. A pattern starts and ends at a word's edge, unless with `*`. */
export function loopNamer(loops: KnownLoop[]): (title: string) => string | undefined {
  const patterns = loops.flatMap(({ name, patterns: own }) => own.map((pattern) => ({ name, pieces: ` ${spaced(pattern)} `.split('*').filter((piece) => piece.trim()) })));
  return (title) => {
    if (patterns.length === 0) return undefined;
    const text = ` ${spaced(title.replaceAll('*', ' '))} `;
    return patterns.find(({ pieces }) => holdsInOrder(text, pieces))?.name;
  };
}
