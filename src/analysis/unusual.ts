import { sum } from '../model/numbers.js';

const mean = (values: number[]): number => sum(values) / values.length;
const squares = (values: number[], centre = mean(values)): number => sum(values.map((value) => (value - centre) ** 2));

export const SPIKE = {
  weeks: 8,
  fewestWeeks: 3,
  min: 10,
  factor: 2,
  /** There are 8,760 hours to test in a year. */
  level: 1e-4,
  /** An earlier week that was as unlikely as this is left out. */
  outlierLevel: 0.01,
  /** Posts come in conversations, so counts vary more than Poisson's even where eight weeks do not show it. */
  leastDispersion: 2,
  /** And a community's own level drifts, by about this share. */
  drift: 0.2,
};

/** The chance of at least `count` under a negative binomial law. */
export function negativeBinomialTail(count: number, average: number, variance: number): number {
  const [size, miss] = [average ** 2 / (variance - average), 1 - average / variance];
  let [logChance, below] = [size * Math.log(1 - miss), 0];
  for (let seen = 0; seen < count; seen++) {
    below += Math.exp(logChance);
    logChance += Math.log((miss * (seen + size)) / (seen + 1));
  }
  return Math.max(1 - below, 0);
}

/** Whether an hour's count is both far above that of the same hour in earlier weeks, and beyond chance. */
export function isSpike(count: number, earlier: number[], factor = SPIKE.factor): boolean {
  const [highest = 0, ...others] = earlier.toSorted((a, b) => b - a);
  // One spike would otherwise hide every other at that hour for eight weeks.
  return standsOut(count, standsOut(highest, others, factor, SPIKE.outlierLevel) ? others : earlier, factor, SPIKE.level);
}

function standsOut(count: number, earlier: number[], factor: number, level: number): boolean {
  const weeks = earlier.length;
  if (weeks < SPIKE.fewestWeeks || count < factor * mean(earlier)) return false;
  // The added post keeps an hour that has always been empty from making any count impossible.
  const average = (sum(earlier) + 1) / weeks;
  const spread = Math.max(squares(earlier) / (weeks - 1), SPIKE.leastDispersion * average + (SPIKE.drift * average) ** 2);
  return negativeBinomialTail(count, average, spread * (1 + 1 / weeks)) < level;
}

export const FALL = {
  days: 28,
  fewestDays: 7,
  fewestMembers: 5,
  fewestEarlier: 50,
  /** Of the usual mean. */
  share: 0.1,
  deviations: 4,
};

/**
 * Whether members' moods are both well below those of earlier days, and beyond chance. Each value is one member's mean for
 * one day, so nobody makes a fall alone. Days differ too, and that spread does not shrink with more members.
 */
export function moodFall(moods: number[], earlierDays: number[][]): { value: number; usual: number } | undefined {
  const days = earlierDays.filter((day) => day.length);
  const all = days.flat();
  if (moods.length < FALL.fewestMembers || days.length < FALL.fewestDays || all.length < FALL.fewestEarlier) return undefined;
  const [value, usual] = [mean(moods), mean(all)];
  const ofMembers = squares(all) / (all.length - 1);
  const between = sum(days.map((day) => day.length * (mean(day) - usual) ** 2)) / (days.length - 1);
  const ofDays = Math.max(between - ofMembers, 0) / (all.length / days.length);
  const error = Math.sqrt(ofMembers * (1 / moods.length + 1 / all.length) + ofDays * (1 + 1 / days.length));
  return usual - value >= Math.max(FALL.share * usual, FALL.deviations * error) ? { value, usual } : undefined;
}
