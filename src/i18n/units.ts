import type { WindowShape } from '../model/measure.js';
import { DAY, HOUR, MINUTE, SECOND } from '../model/time.js';
import type { Formats } from './format.js';

type Unit = [name: string, size: number];
/** Largest first. */
type Units = [Unit, ...Unit[]];

export function sizes(giga: string, mega: string, kilo: string): Units {
  return [[giga, 1e9], [mega, 1e6], [kilo, 1e3]];
}

export function lengths(days: string): Units {
  return [[days, DAY], ['h', HOUR], ['min', MINUTE], ['s', SECOND]];
}

export function rough(value: number): number {
  return Number(value.toPrecision(value < 10 ? 2 : 3));
}

/** In the largest unit that it has two of, so that a unit's name is never singular. */
export function inUnits(value: number, units: Units, format: Formats): string {
  const [unit, size] = units.find(([, least]) => value >= 2 * least) ?? units.at(-1) ?? units[0];
  return `${format.number(rough(value / size))} ${unit}`;
}

/** The coarsest unit of a clock that tells the windows' bounds apart. */
export function windowStep({ sizeMs, slideMs }: WindowShape): number {
  return [MINUTE, SECOND].find((unit) => sizeMs % unit === 0 && slideMs % unit === 0) ?? 1;
}
