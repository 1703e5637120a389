import { DAY, MINUTE } from '../../../model/time.js';
import { toMoment } from '../../dates/moment.js';
import { holds, inside, roleOf, type Range } from './outline.js';
import { isWhole, precision, type Stamp } from './stamps.js';
import { isSecondHand, NAMES } from './vocabulary.js';
import { best, elect, type Candidate } from './vote.js';

type Dated = Candidate & { stamp: Stamp };

/** Any fixed moment will do to put dates in order. */
const SOME_NOW = Date.UTC(2050, 11, 30);
const times = new WeakMap<Stamp, number[]>();

function readings(stamp: Stamp): number[] {
  const known = times.get(stamp) ?? (['dmy', 'mdy'] as const).map((order) => toMoment(stamp.printed, { zone: 'UTC', now: SOME_NOW, order })?.time ?? NaN);
  times.set(stamp, known);
  return known;
}

/** Whether a post can have come before another. Where they have one author, it must clearly have. */
export function isEarlier(a: Stamp, b: Stamp, strictly: boolean): boolean {
  const [first, second] = [readings(a), readings(b)];
  const isAlike = (precision(a.printed) === 5) === (precision(b.printed) === 5) && Boolean(a.printed.clock) === Boolean(b.printed.clock);
  const slack = isAlike ? MINUTE : DAY;
  // "Yesterday" and a full date cannot be compared here.
  if (isWhole(a.printed) !== isWhole(b.printed)) return !strictly;
  return first.some((time, order) => (second[order] ?? NaN) - time >= (strictly || (a.text === b.text && a.printed.clock) ? slack : -slack));
}

/** The share of steps that go one way in time. Posts are in order; the days on which their authors joined are not. */
function orderliness(chosen: Dated[]): number {
  if (chosen.length < 3) return 1;
  const all = chosen.map(({ stamp }) => readings(stamp));
  const steps = (order: number, way: number): number => all.filter((time, index) => way * ((time[order] ?? NaN) - (all[index - 1]?.[order] ?? NaN)) >= 0).length;
  return Math.max(steps(0, 1), steps(1, 1), steps(0, -1), steps(1, -1)) / (all.length - 1);
}

function candidates(stamps: Stamp[], block: Range, body: Range | undefined): Dated[] {
  const possible = inside(stamps, block).filter((stamp) => !stamp.foreign && !isSecondHand(stamp.holder, block, stamp) && readings(stamp).some(Number.isFinite) && !(body && holds(body, stamp)));
  const usable = possible.filter((stamp) => stamp.holder.attributes.title ?? stamp.holder.attributes.datetime ?? !isSecondHand(stamp.holder, block));
  return usable.map((stamp) => {
    const { holder, printed, before, after } = stamp;
    const isNamed = holder.tag === 'time' || NAMES.date.test(holder.words + (holder.parent?.words ?? ''));
    return { stamp, role: roleOf(holder, block), score: 2 + precision(printed) + (isNamed ? 1.5 : 0) - Math.min((before + after).length / 50, 2) };
  });
}

/** Each block's own date, among those of edits, quotes and profiles. `bodies` are left out where they are known. */
export function datesOf(stamps: Stamp[], blocks: Range[], bodies: (Range | undefined)[] = []): (Stamp | undefined)[] {
  const all = blocks.map((block, index) => candidates(stamps, block, bodies[index]));
  const winner = elect(all, (chosen) => orderliness(chosen) ** 2);
  return all.map((own) => best(own, ({ role, score }) => score + (role === winner ? 10 : 0))?.stamp);
}
