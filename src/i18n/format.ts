import type { Span } from '../model/period.js';

export interface Formats {
  number(value: number): string;
  percent(share: number): string;
  /** With exactly so many decimals. */
  fixed(value: number, decimals: number): string;
  year(time: number): string;
  day(time: number): string;
  dayWithoutYear(time: number): string;
  month(time: number): string;
  moment(time: number): string;
  /** The first and last day of a span, or its only day. */
  days(span: Span): string;
  moments(span: Span): string;
}

/** Numbers and dates as a locale writes them, in a time zone. */
export function formats(locale: string, timeZone: string): Formats {
  const dates = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat => new Intl.DateTimeFormat(locale, { timeZone, month: 'short', ...options });
  const day = dates({ day: 'numeric', year: 'numeric' });
  const dayWithoutYear = dates({ day: 'numeric' });
  const month = dates({ year: 'numeric' });
  const year = dates({ year: 'numeric', month: undefined });
  const moment = dates({ day: 'numeric', year: 'numeric', hour: '2-digit', minute: '2-digit' });
  const number = new Intl.NumberFormat(locale);
  const percent = new Intl.NumberFormat(locale, { style: 'percent' });
  const smallPercent = new Intl.NumberFormat(locale, { style: 'percent', maximumSignificantDigits: 1 });
  // Which kind of space goes round the dash depends on Node's version.
  const plain = (text: string): string => text.replace(/\s/g, ' ');
  return {
    number: (value) => number.format(value),
    percent: (share) => (share < 0.01 ? smallPercent : percent).format(share),
    fixed: (value, decimals) => value.toLocaleString(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
    year: (time) => year.format(time),
    day: (time) => day.format(time),
    dayWithoutYear: (time) => dayWithoutYear.format(time),
    month: (time) => month.format(time),
    moment: (time) => moment.format(time),
    days: ({ start, end }) => plain(day.formatRange(start, end - 1)),
    moments: ({ start, end }) => plain(moment.formatRange(start, end)),
  };
}
