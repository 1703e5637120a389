import type { DateOrder } from '../../model/source.js';

/** The first date that is only real day first, the first that is only real month first, and the first that is both. */
export type OrderEvidence = Partial<Record<DateOrder | 'either', { line: number; text: string }>>;

const FIX = 'Add --date-order dmy (day first) or --date-order mdy (month first)';

export function noteOrders(evidence: OrderEvidence, orders: DateOrder[] | undefined, line: number, text: string): void {
  const [only, another] = orders ?? [];
  if (only) evidence[another ? 'either' : only] ??= { line, text };
}

/** The one order that the whole file allows, if it needs one. */
export function settleOrder({ dmy, mdy, either }: OrderEvidence): DateOrder | undefined {
  if (dmy && mdy) {
    throw new Error(`its dates contradict each other: "${dmy.text}" on line ${dmy.line} has the day first, and "${mdy.text}" on line ${mdy.line} the month. ${FIX}, and the rows that do not fit are kept aside`);
  }
  if (either && !dmy && !mdy) throw new Error(`its dates are ambiguous: "${either.text}" on line ${either.line} can be two days, and no other row tells which. ${FIX}`);
  return dmy ? 'dmy' : mdy && 'mdy';
}
