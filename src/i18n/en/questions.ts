import type { Amount, Group, WindowShape } from '../../model/measure.js';
import { DAY } from '../../model/time.js';
import type { Formats } from '../format.js';
import { LINES_LISTED } from '../lists.js';
import { windowStep } from '../units.js';
import { grammar, wayOut } from './grammar.js';

type Figure = NonNullable<Amount>;

/** The sentences of `windows`, `breakdown` and `errors`, and of conditions and lookups. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is part of the type of every language
export function englishQuestions(format: Formats) {
  const { count } = grammar(format);
  const posts = (value: Figure): string => count(Number(value), 'post');
  const lines = (numbers: number[]): string => `line${numbers.length > 1 ? 's' : ''} ${numbers.slice(0, LINES_LISTED).join(', ')}${numbers.length > LINES_LISTED ? ' and others' : ''}`;
  // The name of a measure is as it was typed, and keeps its case.
  const heading = (measures: string[], by: string[]): string => `${measures.join(', ').replace(/^(posts|words)\b/, (word) => word.charAt(0).toUpperCase() + word.slice(1))}${by.length ? ` by ${by.join(', ')}` : ''}`;

  return {
    questions: {
      count: 'posts',
      allPosts: 'All posts',
      ofSource: (measure: string, source: string) => `${measure} of ${source}`,
      cell: (name: string, cell: Group['cells'][number], withName: boolean) =>
        cell === undefined ? `any ${name}` : cell === null ? `no ${name}` : withName ? `${name} ${cell}` : String(cell),
      /** Without a measure, it is a count of posts. */
      amount: (measure: string | undefined, amount: Amount) => (measure === undefined ? posts(amount ?? 0) : `${measure} ${amount === null ? 'none' : format.figure(amount)}`),
      noNumbers: (measure: string) => `No post gives a number for ${measure}.`,
      noGroups: 'No post is in any group.',
      belowMin: (min: number, most: number) => `None has ${posts(min)} or more: the most is ${format.number(most)}.`,
      leftOut: (value: number, lacks: string[]) => `${posts(value)} with no ${lacks.join(' or no ')} ${value === 1 ? 'is' : 'are'} left out.`,
      lookupRows: {
        unread: (lookup: string, numbers: number[]) => `The lookup ${lookup} leaves out ${count(numbers.length, 'row')} that could not be read (${lines(numbers)}).`,
        conflicting: (lookup: string, numbers: number[]) => `The lookup ${lookup} has a key more than once, with different cells (${lines(numbers)}). The first row of each key is used.`,
      },

      unknownField: (name: string, sources: string[], suggestion: string | undefined, some: string[], more: boolean) =>
        `Unknown field "${name}"${sources.length === 1 ? ` in ${sources[0]}` : ''}. ${wayOut(suggestion, `Known: ${some.join(', ')}${more ? ' and others' : ''}.`)}`,
      unknownLookup: (name: string, suggestion: string | undefined, all: string[]) =>
        `Unknown lookup "${name}". ${wayOut(suggestion, all.length ? `The lookups are ${all.join(', ')}.` : 'Add one under "lookups:" in boucle.yaml.')}`,
      unknownColumn: (lookup: string, name: string, suggestion: string | undefined, all: string[]) =>
        `The lookup ${lookup} has no column "${name}". ${wayOut(suggestion, `Its columns are ${all.join(', ')}.`)}`,
      lookupIsOn: (lookup: string, on: string) => `The lookup ${lookup} is joined on "${on}".`,
      brokenLookup: (lookup: string, file: string, why: string) => `The lookup ${lookup} cannot be read from ${file}: ${why}${why.endsWith('?') ? '' : '.'}`,
      badCondition: (text: string) => `"${text}" is not a condition. Write a field, one of = != ~ !~ > >= < <=, and a value, as in where:gt=sit or where:x>0,x<1.`,
      needsNumber: (start: string, value: string) => `"${start}" needs a number such as 0.5${value ? `, not "${value}"` : ''}.`,
      badMeasure: (text: string, suggestion?: string) => `"${text}" is not a measure. ${wayOut(suggestion, 'Use count, words, or avg, sum, min or max of a field, as in avg(length).')}`,
      tooMany: (key: string, most: number) => `"${key}:" takes at most ${most} items.`,
      tooManyGroups: (most: number, totals = false) =>
        `That is too many groups: at most ${format.number(most)} rows would work. Group by fewer or coarser columns${totals ? ', leave out totals' : ''}, or use a shorter period or a filter.`,
      joinNeedsSource: (joined: string, others: string[]) =>
        others.length ? `Say which source to set ${joined} beside, with source:. It can be ${others.join(', ')}.` : `"join:" needs two sources, and ${joined} is the only one here. Name the first with source:.`,
      joinMeasureAlone: '"join_measure:" needs "join:", with the name of a second source.',
    },

    breakdown: {
      title: heading,
      only: (group: string, measure: string | undefined, amount: Figure) => `${group}: ${measure === undefined ? posts(amount) : `${format.figure(amount)} for ${measure}`}.`,
      range: (measure: string, top: string, highest: Figure, bottom: string, lowest: Figure) =>
        highest === lowest ? `${measure} is ${format.figure(highest)} in every group that has it.` : `${measure} is highest for “${top}”, at ${format.figure(highest)}, and lowest for “${bottom}”, at ${format.figure(lowest)}.`,
      among: (groups: number, all: number, min?: number) =>
        min === undefined ? `${posts(all)} ${all === 1 ? 'is' : 'are'} in ${count(groups, 'group')}.` : `${count(groups, 'group')} ${groups === 1 ? 'has' : 'have'} ${posts(min)} or more, out of ${posts(all)} in all.`,
      subtotals: 'Subtotals',
      firstOf: (shown: number, all: number) => `The first ${shown} of ${count(all, 'group')}.`,
      cut: (kept: number, all: number) => `The CSV has ${format.number(kept)} of ${count(all, 'row')}. "limit:all" lifts the limit.`,
      tooManyRows: (rows: number, most: number, limit: number) => `That is ${count(rows, 'row')}, and a table has at most ${format.number(most)}. limit:${limit} would work, or keep the larger groups with min:.`,
    },

    windows: {
      title: (measures: string[], by: string[], size: string, slide?: string) => `${heading(measures, by)}, in windows of ${size}${slide ? ` every ${slide}` : ''}`,
      name(start: number, shape: WindowShape, group?: string): string {
        const stepMs = windowStep(shape);
        return `${format.instant(start, stepMs, true)} to ${format.instant(start + shape.sizeMs, stepMs, shape.sizeMs >= DAY)}${group === undefined ? '' : ` (${group})`}`;
      },
      peak: (measure: string | undefined, amount: Figure, window: string) =>
        measure === undefined ? `The busiest window has ${posts(amount)}: ${window}.` : `${measure} peaks at ${format.figure(amount)}: ${window}.`,
      among: (all: number, windows: number, kept: number) =>
        `${posts(all)} ${all === 1 ? 'falls' : 'fall'} in ${count(windows, 'window')}${kept < windows ? `, of which this covers the latest ${format.number(kept)}` : ''}.`,
      latest: (shown: number, all: number) => `The latest ${shown} of ${count(all, 'row')}. The CSV has them all.`,
      placed: (first: number, last: number) => `Each window is drawn at its start, ${format.days({ start: first, end: last + 1 })}.`,
      busiest: (shown: number, all: number) => `The ${shown} busiest of ${count(all, 'group')}.`,
      partial: 'Hollow: only part of that window is counted.',
      alt: (title: string, names: string[], finding: string) => `Line chart: ${title}. ${names.length ? `Lines: ${names.join('; ')}. ` : ''}${finding}`,
      slideAlone: '"slide:" needs "size:", as in size:10s slide:5s.',
      slideTooLong: (slide: string, size: string) => `A slide of ${slide} would leave gaps between windows of ${size}. Did you mean size:${slide} slide:${size}?`,
      tooMany: (most: number, options: string) => `That is too many windows: more than ${count(most, 'row')}. Use ${options}, which would work, or a shorter period.`,
    },

    rejected: {
      title: (source?: string) => (source ? `Errors of ${source}` : 'Errors'),
      chartTitle: 'Rows that could not be read, by reason',
      none: 'No row or line was set aside.',
      lead: (all: number, reason: string, source: string, value: number, tied: boolean) =>
        `${count(all, 'row')} could not be read. ${value === all ? 'The reason' : tied ? 'One of the commonest reasons' : 'The commonest reason'} is “${reason}”, ${value === all ? '' : `for ${format.number(value)} `}in ${source}.`,
      row: (value: number, last: number) => `${count(value, 'row')}, the latest on ${format.moment(last)}`,
      samples: 'Samples',
      sample: (reason: string, detail: string | null, line: number | null, time: number) => `${line === null ? format.moment(time) : `Line ${line}`}, ${reason}${detail ? ` (${detail})` : ''}`,
      noSamples: 'There are no samples. The text of a row is dropped when "keep:" expires it, and is never kept if it may hold words that their author withholds.',
    },
  };
}
