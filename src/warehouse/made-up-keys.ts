import { hash } from 'node:crypto';

const PREFIX = 'file:';

/** Keys are stored, so a change to anything here doubles every post at the next import. */
export function digest(...parts: (string | undefined)[]): string {
  return hash('sha256', parts.map((part) => part?.replace(/\s+/g, ' ').trim() ?? '').join('\n')).slice(0, 16);
}

/** The key of something that a file gives no id for. */
export function madeUpKey(name: string): string {
  return PREFIX + name;
}

export function isMadeUp(key: string): boolean {
  return key.startsWith(PREFIX);
}
