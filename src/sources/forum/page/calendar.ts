import { DateTime, FixedOffsetZone } from 'luxon';
import type { DateOrder } from '../../../model/source.js';
import { fold } from '../../../model/text.js';
import { DAY, MINUTE } from '../../../model/time.js';
import { possibleOrders, toMoment, type Calendar } from '../../dates/moment.js';
import type { Printed } from '../../dates/printed.js';
import { closest, holds, type Range } from './outline.js';
import { precision } from './stamps.js';
import type { View } from './view.js';

/** The order that a board has shown, for each separator: `-` can be the engine's own, and `/` a theme's. */
export type Orders = Record<string, DateOrder>;

export interface PageCalendar {
  calendar: Calendar;
  /** Where the zone came from. */
  zoneFrom: 'source' | 'engine' | 'page' | 'default';
  /** What this page proves, with what was known. */
  orders: Orders;
  /** Set where a post's date can be two days. `calendar.order` is then a guess, which `byLanguage` makes a safe one. */
  doubt?: { byLanguage: boolean };
}

const ZONE_NOTE = /(?:times|zeit|heure|horair|horari|horas|fuso|zone|franja)[^.]{0,40}?\b(?:utc|gmt|wez) ?(?:([+\-−]) ?(\d\d?)(?::(\d\d)|[.,](\d+))?)?(?:[a-z ]{0,9}\[ ?(dst|sommerzeit|heure d|horario de ver))?/g;
const CLOCK_LABEL = /currently|current time|time now|aktuelle zeit|es ist jetzt|nous sommes le|date actuelle|hora atual|hora actual|fecha actual/;
const DAY_FIRST_LANGUAGE = /^(fr|pt|de|es|it|nl)\b/i;

function printedOffset({ outline }: View, posts: Range[]): number | undefined {
  const around = [{ start: 0, end: posts[0]?.start ?? 0 }, { start: posts.at(-1)?.end ?? 0, end: outline.spots.length }];
  const note = [...fold(around.map((range) => outline.text(range, ' ')).join('. ')).matchAll(ZONE_NOTE)].at(-1);
  if (!note) return undefined;
  const [, sign, hours = '0', minutes = '0', fraction = '0', summer] = note;
  const offset = (sign === '+' ? 1 : -1) * (Number(`${hours}.${fraction}`) * 60 + Number(minutes)) + (summer ? 60 : 0);
  return Math.abs(offset) <= 14 * 60 ? offset : undefined;
}

/** What the page gives as the present, read as if in UTC. */
function boardClock({ stamps, page }: View, order: DateOrder | undefined): number | undefined {
  const stamp = stamps.find(({ before, printed }) => precision(printed) === 4 && CLOCK_LABEL.test(fold(before)));
  return stamp && toMoment(stamp.printed, { zone: 'UTC', now: page.fetchedAt, order })?.time;
}

function zoneOf(view: View, posts: Range[], clock: number | undefined): Pick<PageCalendar, 'zoneFrom'> & { zone: string } {
  const { options, profile, page } = view;
  if (options.zone) return { zone: options.zone, zoneFrom: 'source' };
  if (profile.zone) return { zone: profile.zone, zoneFrom: 'engine' };
  const printed = printedOffset(view, posts);
  if (printed !== undefined) return { zone: FixedOffsetZone.instance(printed).name, zoneFrom: 'page' };
  const ahead = ((clock ?? NaN) - page.fetchedAt) / MINUTE;
  const offset = Math.round(ahead / 30) * 30;
  if (!(Math.abs(offset) <= 14 * 60 && Math.abs(ahead - offset) <= 2)) return { zone: options.defaultZone, zoneFrom: 'default' };
  const isAtHome = DateTime.fromMillis(page.fetchedAt, { zone: options.defaultZone }).offset === offset;
  return { zone: isAtHome ? options.defaultZone : FixedOffsetZone.instance(offset).name, zoneFrom: 'page' };
}

/** The orders that some dates leave no doubt about, where they agree. */
function ordersShown(dates: Printed[], now: number): Orders {
  const shown = new Map<string, Set<DateOrder>>();
  for (const printed of dates) {
    const past = possibleOrders(printed)?.filter((order) => (toMoment(printed, { zone: 'UTC', now, order })?.time ?? Infinity) < now + 2 * DAY);
    if (printed.day.kind === 'numeric' && past?.length === 1) shown.set(printed.day.separator, new Set([...(shown.get(printed.day.separator) ?? []), ...past]));
  }
  return Object.fromEntries([...shown].flatMap(([separator, orders]) => (orders.size === 1 ? [...orders].map((order) => [separator, order]) : [])));
}

/** 1 where the posts run forward in time when read in this order, -1 backward, 0 neither. */
function direction(dates: Printed[], calendar: Calendar): number {
  const times = dates.flatMap((printed) => toMoment(printed, calendar)?.time ?? []);
  return [1, -1].find((way) => times.every((time, index) => way * (time - (times[index - 1] ?? time)) >= 0)) ?? 0;
}

/** How to read a page's dates. `own` are its posts' dates, and `bodies` what members wrote, which proves nothing. */
export function calendarOf(view: View, own: Printed[], { posts, bodies }: Record<'posts' | 'bodies', Range[]>, known: Orders = {}): PageCalendar {
  const { options, profile, page, stamps, outline } = view;
  const printedByBoard = stamps.filter((stamp) => !bodies.some((body) => holds(body, stamp)) && !closest(stamp.holder, ({ tag, length }) => /^(a|h\d)$/.test(tag) && length > stamp.text.length + 8));
  const orders = { ...known, ...ordersShown(printedByBoard.map(({ printed }) => printed), page.fetchedAt), ...ordersShown(own, page.fetchedAt) };
  const numeric = [...own, ...stamps.map(({ printed }) => printed)].find((printed) => possibleOrders(printed) !== undefined);
  const separator = numeric?.day.kind === 'numeric' ? numeric.day.separator : '';
  // Nobody writes the month first between dots.
  const order = options.dateOrder ?? orders[separator] ?? (profile.dayFirst || separator === '.' ? 'dmy' : undefined);

  const clock = boardClock(view, order);
  const { zone, zoneFrom } = zoneOf(view, posts, clock);
  // A page that was saved long ago tells when its "yesterday" was.
  const isOld = clock !== undefined && page.fetchedAt - clock > DAY;
  const calendar = { zone, order, now: isOld ? clock - DateTime.fromMillis(clock, { zone }).offset * MINUTE : page.fetchedAt };
  if (order || !own.some((printed) => possibleOrders(printed)?.length === 2)) return { calendar, zoneFrom, orders };

  const [dmy, mdy] = (['dmy', 'mdy'] as const).map((one) => direction(own, { ...calendar, order: one }));
  const proven = dmy === 1 && mdy === 0 ? 'dmy' : mdy === 1 && dmy === 0 ? 'mdy' : undefined;
  if (proven) return { calendar: { ...calendar, order: proven }, zoneFrom, orders: { ...orders, [separator]: proven } };
  const language = outline.$('html').attr('lang') ?? outline.$('html').attr('xml:lang') ?? '';
  const isTwelveHour = own.some((printed) => printed.clock?.twelveHour);
  const isAmerican = isTwelveHour || /^en-us/i.test(language);
  const guess = dmy !== mdy ? (mdy === 1 ? 'mdy' : 'dmy') : isAmerican ? 'mdy' : 'dmy';
  return { calendar: { ...calendar, order: guess }, zoneFrom, orders, doubt: { byLanguage: guess === 'dmy' && !isTwelveHour && DAY_FIRST_LANGUAGE.test(language) } };
}
