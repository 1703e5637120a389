import { IANAZone, Info, type Zone } from 'luxon';
import { DAY } from './time.js';

const DAYS_KEPT = 50_000;

/** Luxon asks `Intl` for every offset, which takes longer than counting a month's posts. This asks once a day, where the clocks do not change. */
class QuickZone extends IANAZone {
  private readonly offsets = new Map<number, number>();

  private offsetOn(day: number): number {
    let offset = this.offsets.get(day);
    if (offset === undefined) {
      if (this.offsets.size >= DAYS_KEPT) this.offsets.clear();
      this.offsets.set(day, (offset = super.offset(day * DAY)));
    }
    return offset;
  }

  override offset(time: number): number {
    const day = Math.floor(time / DAY);
    const offset = this.offsetOn(day);
    return offset === this.offsetOn(day + 1) ? offset : super.offset(time);
  }
}

const zones = new Map<string, Zone>();

export function zoneNamed(name: string): Zone {
  let zone = zones.get(name);
  if (!zone) {
    const usual = Info.normalizeZone(name);
    zones.set(name, (zone = usual.type === 'iana' ? new QuickZone(name) : usual));
  }
  return zone;
}
