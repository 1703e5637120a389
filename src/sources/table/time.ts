import { DateTime, IANAZone } from 'luxon';
import type { DateOrder } from '../../model/source.js';
import { detached } from '../../model/text.js';
import { DAY, MINUTE, SECOND } from '../../model/time.js';
import { possibleOrders, toMoment, type Calendar } from '../dates/moment.js';
import { readDate } from '../dates/printed.js';
import { isMachineTime, readMachineTime, type Reading } from './machine-time.js';

const ENDS_IN_CLOCK = /^([^:]*[ T])([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;
/** JavaScript and Java write the zone's name after its offset. */
const ZONE_NAME = /(?<=[+-]\d\d:?\d\d) ?[([].*[)\]]$/;
const LONGEST_DATE = 100;
const DAYS_KEPT = 20_000;
const LATEST = Date.UTC(2100, 0);
const UNREADABLE = 'unreadable time';

interface Spelled {
  /** A text is the reason why there is none. */
  reading: Reading | string;
  orders?: DateOrder[];
}

function readSpelled(text: string, { now, order }: Calendar): Spelled {
  const printed = text.length > LONGEST_DATE ? undefined : readDate(text.normalize('NFKC').replace(ZONE_NAME, ''));
  if (!printed) return { reading: UNREADABLE };
  const { day, clock } = printed;
  // Nothing says when a file was written, so there is nothing to count from.
  if (day.kind !== 'numeric' && (day.kind !== 'named' || day.year === undefined)) return { reading: 'the time is relative, or has no year' };
  const orders = possibleOrders(printed);
  const moment = toMoment(printed, { zone: 'UTC', now, order: order ?? orders?.[0] });
  return { reading: moment ? { time: moment.time, isUtc: clock?.offsetMinutes !== undefined } : UNREADABLE, orders };
}

/** Reads the times of one file. Words and time zones are slow, so each day is worked out once. */
export class TimeReader {
  private readonly days = new Map<string, Spelled>();
  private readonly offsets = new Map<number, number | undefined>();

  /** With no order, a date that could be two days is read day first. */
  constructor(private readonly calendar: Calendar) {}

  /** The orders of day and month in which a text is a real day. Undefined where that makes no difference. */
  orders(text: string): DateOrder[] | undefined {
    return isMachineTime(text) ? undefined : this.spelled(text).orders;
  }

  /** Epoch milliseconds, or the reason why the text is no time. */
  read(text: string): number | string {
    const reading = readMachineTime(text, this.calendar.now) ?? (isMachineTime(text) ? UNREADABLE : this.spelled(text).reading);
    if (typeof reading === 'string') return reading;
    const time = reading.isUtc ? reading.time : this.fromLocal(reading.time);
    return time >= 0 && time < LATEST ? time : 'the time is not between 1970 and 2100';
  }

  private spelled(text: string): Spelled {
    const [, day, hour = 0, minute = 0, second = 0] = ENDS_IN_CLOCK.exec(text) ?? [];
    const key = day === undefined ? text : `${day}00:00:00`;
    let known = this.days.get(key);
    if (!known) {
      if (this.days.size >= DAYS_KEPT) this.days.clear();
      this.days.set(detached(key), (known = readSpelled(key, this.calendar)));
    }
    const { reading, orders } = known;
    if (typeof reading === 'string') return known;
    return { orders, reading: { ...reading, time: reading.time + (Number(hour) * 60 + Number(minute)) * MINUTE + Number(second) * SECOND } };
  }

  private fromLocal(shown: number): number {
    const { zone } = this.calendar;
    const day = Math.floor(shown / DAY);
    if (!this.offsets.has(day)) {
      const [before, after] = [day - 1, day + 2].map((near) => IANAZone.create(zone).offset(near * DAY));
      this.offsets.set(day, before === after ? before : undefined);
    }
    const offset = this.offsets.get(day);
    if (offset !== undefined) return shown - offset * MINUTE;
    // Which of a repeated hour luxon gives depends on the season in which it is asked.
    const candidates = DateTime.fromObject(DateTime.fromMillis(shown, { zone: 'UTC' }).toObject(), { zone }).getPossibleOffsets();
    return Math.min(...candidates.map((candidate) => candidate.toMillis()));
  }
}
