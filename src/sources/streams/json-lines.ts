import type { DateOrder } from '../../model/source.js';
import { MAP_ROLES, type MapRole, type StreamSettings } from '../../model/stream.js';
import { oneLine } from '../../model/text.js';
import { canonical, tagsOf, textOf } from '../table/cells.js';
import { isObject } from '../table/json-row.js';
import { TimeReader } from '../table/time.js';
import { objectReader, type LineReader } from './line.js';
import { valueAt, type MappedKeys } from './mapped-keys.js';

const isMissing = (value: unknown): boolean => value === undefined || value === null || (typeof value === 'string' && !value.trim());

/** A role that is not mapped takes the key of its own name. Not so `id`, which is often a sensor's, and would drop all but its first line. */
function keysOf({ map }: Pick<StreamSettings, 'map'>): Partial<Record<MapRole, string>> {
  const own = MAP_ROLES.filter((role) => role !== 'id' && !Object.values(map).includes(role)).map((role): [MapRole, string] => [role, role]);
  return { ...Object.fromEntries(own), ...map };
}

export function jsonLinesReader(settings: Pick<StreamSettings, 'map' | 'require'>, calendar: { zone: string; order?: DateOrder }, now = Date.now, mappedKeys?: MappedKeys): LineReader {
  const keys = keysOf(settings);
  const taken = new Set(Object.values(keys));
  const times = new TimeReader({ ...calendar, now: now() });

  return objectReader((object, { key }) => {
    mappedKeys?.see(object);
    const lacking = settings.require.find((required) => isMissing(valueAt(object, required)));
    if (lacking !== undefined) return `no ${lacking}`;
    const text = (role: MapRole): string | undefined => {
      const value = textOf(valueAt(object, keys[role]));
      return value?.trim() ? canonical(value) : undefined;
    };
    const name = (role: MapRole): string | undefined => oneLine(text(role) ?? '') || undefined;

    const when = name('time');
    if (when === undefined && settings.map.time !== undefined) return `no ${settings.map.time}`;
    const time = when === undefined ? now() : times.read(when);
    if (typeof time === 'string') return time;

    const [forum, title, topicId, tags] = [name('forum'), name('topic'), name('topic_id'), tagsOf(valueAt(object, keys.tags) ?? [])];
    const topicKey = topicId ?? (title && (forum ? `${forum}/${title}` : title));
    // An object gives its role only a name, and stays whole among the fields.
    const fields = Object.entries(object).filter(([field, value]) => value !== null && (!taken.has(field) || isObject(value) || (Array.isArray(value) && field !== keys.tags)));
    return {
      isUndated: when === undefined,
      post: {
        id: name('id') ?? key,
        time,
        author: name('author'),
        forum,
        topic: topicKey ? { key: topicKey, title } : undefined,
        text: text('text'),
        url: name('url'),
        lang: name('lang'),
        tags: tags.length ? tags : undefined,
        fields: fields.length ? Object.fromEntries(fields) : undefined,
      },
    };
  });
}
