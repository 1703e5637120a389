import type { Attribute, Origin, Value } from '../../src/model/attribute.js';
import { messageOf, UsageError } from '../../src/model/errors.js';
import { lookupKey, type LookupConfig, type LookupTable } from '../../src/model/lookup.js';
import type { SourceStatus } from '../../src/model/status.js';
import { fold, nearest } from '../../src/model/text.js';
import type { Context } from './define.js';
import { placesOf } from './fields.js';

/** `notes` tell of the rows of a lookup's file that were passed over. */
export type Resolved = Attribute & { notes: string[] };

function named<Item>(name: string, items: readonly Item[], nameOf: (item: Item) => string): Item | undefined {
  return items.find((item) => nameOf(item) === name) ?? items.find((item) => fold(nameOf(item)) === fold(name));
}

function columnOf(name: string, { columns }: LookupTable, lookup: LookupConfig, { say }: Context): number {
  const column = named(name, columns, String);
  if (column === undefined) throw new UsageError(say.questions.unknownColumn(lookup.name, name, nearest(name, columns), columns));
  return columns.indexOf(column);
}

/** Finds the row of a stored value. Case is ignored, unless it is all that tells two keys apart. */
function finder({ rows }: LookupTable): (stored: string) => (Value | undefined)[] | undefined {
  const caseless = new Map([...rows].reverse().map(([key, cells]) => [key.toLowerCase(), cells]));
  return (stored) => rows.get(lookupKey(stored)) ?? caseless.get(lookupKey(stored).toLowerCase());
}

/** Without a `column`, it is the key, which every listed post has. */
async function joinedColumn(name: string, lookup: LookupConfig, column: string | undefined, sources: SourceStatus[], context: Context): Promise<Resolved> {
  const { warehouse, lookups, say } = context;
  const table = await lookups.read(lookup).catch((error: unknown) => {
    throw new Error(say.questions.brokenLookup(lookup.name, lookup.file.split(/[\\/]/).at(-1) ?? '', messageOf(error)), { cause: error });
  });
  const index = column === undefined ? table.keyColumn : columnOf(column, table, lookup, context);
  const places = await placesOf(lookup.on, sources, [], context).catch((error: unknown) => {
    throw error instanceof UsageError ? new UsageError(`${say.questions.lookupIsOn(lookup.name, lookup.on)} ${error.message}`) : error;
  });
  const rowOf = finder(table);
  const origins = new Map<string, Origin>();
  for (const [source, place] of places) {
    const joined = new Map<string, Value>();
    for (const stored of await warehouse.spellings(source, place, [...table.rows.keys()])) {
      const cell = rowOf(stored)?.[index];
      if (cell !== undefined) joined.set(stored, cell);
    }
    origins.set(source, { ...place, joined });
  }
  const notes = (['unread', 'conflicting'] as const).flatMap((kind) => (table[kind].length ? [say.questions.lookupRows[kind](lookup.name, table[kind])] : []));
  return { name, origins, notes };
}

/** What a typed name means in these sources: a part of a post, a mapped key, a field, or `lookup.column`. `suggested` are further names that a slip may have meant. */
export async function attributeOf(name: string, sources: SourceStatus[], context: Context, suggested: readonly string[] = []): Promise<Resolved> {
  const { all } = context.lookups;
  for (const { index } of [...name.matchAll(/\./g)].reverse()) {
    const lookup = named(name.slice(0, index), all, (one) => one.name);
    if (lookup) return joinedColumn(name, lookup, name.slice(index + 1), sources, context);
  }
  const column = name.slice(name.indexOf('.') + 1);
  const others = all.map((lookup) => `${lookup.name}.${name.includes('.') ? column : lookup.key}`);
  return { name, origins: await placesOf(name, sources, [...others, ...suggested], context), notes: [] };
}

/** What only the posts that a lookup lists have. */
export async function listedIn(name: string, sources: SourceStatus[], context: Context): Promise<Resolved> {
  const { lookups, say } = context;
  const lookup = named(name, lookups.all, (one) => one.name);
  const names = lookups.all.map((one) => one.name);
  if (!lookup) throw new UsageError(say.questions.unknownLookup(name, nearest(name, names), names));
  return joinedColumn(name, lookup, undefined, sources, context);
}
