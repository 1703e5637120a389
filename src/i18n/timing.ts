import { DAY, HOUR, MINUTE, SECOND } from '../model/time.js';

const UNITS = [['day', DAY], ['hour', HOUR], ['minute', MINUTE], ['second', SECOND]] as const;

/** What a schedule needs beyond `Formats`, which is bound to one zone. */
export function timingFormats(locale: string): { weekdays: (days: number[]) => string; momentIn: (time: number, zone: string) => string; duration: (ms: number) => string } {
  const weekday = new Intl.DateTimeFormat(locale, { weekday: 'long', timeZone: 'UTC' });
  return {
    // 2024 began on a Monday.
    weekdays: (days) => new Intl.ListFormat(locale).format(days.map((day) => weekday.format(Date.UTC(2024, 0, day)))),
    momentIn: (time, timeZone) => new Date(time).toLocaleString(locale, { timeZone, day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit' }),
    duration(ms) {
      const [unit, size] = UNITS.find(([, one]) => ms % one === 0) ?? UNITS[3];
      return (ms / size).toLocaleString(locale, { style: 'unit', unit, unitDisplay: 'long' });
    },
  };
}
