export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: Record<string, number> = { ms: 1, s: SECOND, m: MINUTE, min: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

/** `15m` in milliseconds; undefined for anything that is not a positive duration. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(ms|s|min|m|h|d|w)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(amount) * (UNITS[unit] ?? 0) || undefined;
}

const HISTORY_UNITS: Record<string, number> = { h: HOUR, d: DAY, w: 7 * DAY, mo: 31 * DAY, y: 366 * DAY };

/** A length of history, such as `90d` or `6mo`. It has no `m`, which people write for months. */
export function parseHistory(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+) ?([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(amount) * (HISTORY_UNITS[unit] ?? 0) || undefined;
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

/** How long to wait after `failures` failures in a row: doubles each time, up to a ceiling. */
export function backoffMs(failures: number, firstMs: number, ceilingMs: number): number {
  return Math.min(firstMs * 2 ** (failures - 1), ceilingMs);
}

/** What `work` gives, or undefined if it takes longer than `ms`. The work itself goes on. */
export async function within<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([work, new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), ms)))]);
  } finally {
    clearTimeout(timer);
  }
}
