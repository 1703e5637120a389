import { MEASURES } from '../word-lists.js';
import { isTelling } from '../wording.js';
import { MATCHED } from './likeness.js';
import { Matching, type Weighed } from './matching.js';

const SLOT = '_';
/** A frame has at least so many telling words. */
export const SMALLEST_FRAME = 2;

/**
 * A title's telling words in order, with a slot for each run of words that the other title lacks. A date, a unit or a
 * number is a detail, and fills no slot. Nothing where other words differ too: a template is copied, not reworded.
 */
function frameIn(words: Weighed[], matched: number[]): string[] | undefined {
  const frame: string[] = [];
  let [isFilled, isReworded] = [false, false];
  for (const [at, word] of words.entries()) {
    if (word.tagged || word.kind === 'number' || MEASURES.has(word.plain)) continue;
    if ((matched[at] ?? 0) < MATCHED) {
      if (isTelling(word)) isFilled = true;
      else isReworded = true;
    } else if (isTelling(word)) {
      if (isReworded && !isFilled) return undefined;
      frame.push(...(isFilled ? [SLOT] : []), word.term);
      [isFilled, isReworded] = [false, false];
    }
  }
  return isFilled ? [...frame, SLOT] : isReworded ? undefined : frame;
}

/** By the start of each word, which its forms and most typos leave alone. */
const shapeOf = (frame: string[]): string => frame.map((term) => term.slice(0, 2)).join();

/** The frame that two titles fill in different ways: the same words in the same order, and slots in the same places. */
function sharedFrame(a: Weighed[], b: Weighed[]): string | undefined {
  const { ofA, ofB } = new Matching(a, b);
  const first = frameIn(a, ofA);
  if (!first?.includes(SLOT) || first.filter((term) => term !== SLOT).length < SMALLEST_FRAME) return undefined;
  const shape = shapeOf(first);
  return shape === shapeOf(frameIn(b, ofB) ?? []) ? shape : undefined;
}

/**
 * How far a third title proves that what two others share is a template: 1 where all three fill the same frame, and a
 * half where the two share more than its frame, since they may then be one filling in other words.
 */
export function proofOfTemplate(third: Weighed[], a: Weighed[], b: Weighed[]): number {
  const frame = sharedFrame(third, a);
  if (frame === undefined || frame !== sharedFrame(third, b)) return 0;
  const theirs = sharedFrame(a, b);
  return theirs === frame ? 1 : theirs === undefined ? 0 : 0.5;
}
