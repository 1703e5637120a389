import type { DiskUse, StreamHealth } from '../../model/status.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../model/time.js';
import type { Formats } from '../format.js';

const SIZES = [['GB', 1e9], ['MB', 1e6], ['kB', 1e3]] as const;
const LENGTHS = [['days', DAY], ['h', HOUR], ['min', MINUTE], ['s', SECOND]] as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- what this returns is the type of every language
export function englishStreams(format: Formats) {
  const rough = (value: number): string => format.number(Number(value.toPrecision(value < 10 ? 2 : 3)));
  function inUnits(value: number, units: typeof SIZES | typeof LENGTHS): string {
    const [unit, size] = units.find(([, least]) => value >= 2 * least) ?? units.at(-1) ?? units[0];
    return `${rough(value / size)} ${unit}`;
  }

  return {
    folder: 'a folder',
    rate: 'Rate',
    perSecond: ({ connected, rate }: StreamHealth) => (connected ? `${rough(rate)} events a second` : 'not connected'),
    lag: 'Lag',
    behind: ({ lagMs, eventAt }: StreamHealth) => (lagMs === null || eventAt === null ? 'no event yet' : `${inUnits(lagMs, LENGTHS)} at the latest event, stored on ${format.moment(eventAt)}`),
    text: 'Text',
    keptFrom: (time: number) => `kept from ${format.moment(time)} on`,
    disk: ({ bytes, growth }: DiskUse) =>
      `The warehouse takes ${inUnits(bytes, SIZES)}${growth ? `, and has ${growth.bytesPerDay < 0 ? 'shrunk' : 'grown'} by ${inUnits(Math.abs(growth.bytesPerDay), SIZES)} a day since ${format.moment(growth.since)}` : ''}.`,
    startsAt: (source: string, from: number) => `${source} is a live stream, and its first event is of ${format.moment(from)}.`,
    ungrouped: (source: string) => `The topics of ${source} are threads or pages, which are put in no loops or subjects.`,
    expired: (source: string, before: number) => `The text of ${source} from before ${format.moment(before)} has expired, as its "keep:" says.`,
    rejected: (lines: number) => `${format.number(lines)} ${lines === 1 ? 'line' : 'lines'} could not be read.`,
    live: (source: string) => `${source} is a live stream: this counts from when Boucle began to read it.`,
  };
}
