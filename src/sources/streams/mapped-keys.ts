import type { StreamSettings } from '../../model/stream.js';
import { nearest } from '../../model/text.js';
import { isObject } from '../table/json-row.js';

/** The lines whose keys are kept, to suggest one. */
const LINES_SAMPLED = 20;

/** A key with a dot is a path, unless the object has it as it stands. */
export function valueAt(object: Record<string, unknown>, key: string | undefined): unknown {
  if (key === undefined) return undefined;
  if (Object.hasOwn(object, key)) return object[key];
  return key.split('.').reduce<unknown>((inner, step) => (isObject(inner) && Object.hasOwn(inner, step) ? inner[step] : undefined), object);
}

function keysIn(object: Record<string, unknown>): string[] {
  return Object.entries(object).flatMap(([key, value]) => [key, ...(isObject(value) ? Object.keys(value).map((inner) => `${key}.${inner}`) : [])]);
}

/** Looks out for the keys of a `map:` that no line has. */
export class MappedKeys {
  private missing: [role: string, key: string][];
  private readonly met = new Set<string>();
  private lines = 0;

  constructor(map: StreamSettings['map']) {
    this.missing = Object.entries(map);
  }

  see(object: Record<string, unknown>): void {
    if (this.missing.length === 0) return;
    this.missing = this.missing.filter(([, key]) => valueAt(object, key) === undefined);
    if (this.lines++ < LINES_SAMPLED) for (const key of keysIn(object)) this.met.add(key);
  }

  /** Each is given once, and only after so many lines. */
  takeWarnings(leastLines: number): string[] {
    if (this.lines < leastLines) return [];
    return this.missing.splice(0).map(([role, key]) => {
      const meant = nearest(key, [...this.met]);
      return `no line so far has the key "${key}", which "map:" gives as the ${role}${meant ? ` (did you mean "${meant}"?)` : ''}`;
    });
  }
}
