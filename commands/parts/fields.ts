import { ROLES, type FieldNames, type Place, type Role } from '../../src/model/attribute.js';
import { UsageError } from '../../src/model/errors.js';
import type { SourceStatus } from '../../src/model/status.js';
import { fold, nearest } from '../../src/model/text.js';
import type { Context } from './define.js';

/** These mean a post's own part whatever its fields are called. The other roles give way to a field. */
const RESERVED: readonly Role[] = ['author', 'forum', 'topic', 'lang', 'tag'];
const SYNONYMS: [string, Role][] = [['user', 'author'], ['tags', 'tag'], ['language', 'lang']];
const FIELD_PREFIX = 'fields.';
const NAMES_LISTED = 20;

type Named = [name: string, place: Place];

const roleNamed = ([name, role]: [string, Role]): Named => [name, { role }];

/** In order of precedence: a key that holds a dot comes before a nested one. */
function namesOf({ aliases, paths }: FieldNames): Named[] {
  const fields = paths.toSorted((a, b) => a.length - b.length).map((path): Named => [path.join('.'), { path }]);
  return [...aliases.map(roleNamed), ...fields, ...fields.map(([name, place]): Named => [FIELD_PREFIX + name, place]), ...[...ROLES.map((role): [string, Role] => [role, role]), ...SYNONYMS].map(roleNamed)];
}

function placeAmong(name: string, names: Named[]): Place | undefined {
  return (names.find(([known]) => known === name) ?? names.find(([known]) => fold(known) === fold(name)))?.[1];
}

async function search(name: string, sources: SourceStatus[], others: string[], { warehouse, say }: Context): Promise<Map<string, Place>> {
  const reserved = RESERVED.find((role) => role === name);
  if (reserved) return new Map(sources.map((source) => [source.name, { role: reserved }]));

  const known = new Set<string>();
  // Searching every post is slow, so it waits until a sample has failed.
  for (const sought of [undefined, name]) {
    const places = new Map<string, Place>();
    for (const source of sources) {
      const names = namesOf(await warehouse.fieldNames(source.name, sought));
      const place = placeAmong(name, names);
      if (place) places.set(source.name, place);
      for (const [one, { role }] of names) if (role ? one !== role && !SYNONYMS.some(([synonym]) => synonym === one) : !one.startsWith(FIELD_PREFIX)) known.add(one);
    }
    // A field that one source has may be too rare in another to be in its sample.
    const field = [...places.values()].find(({ path }) => path);
    if (field) for (const source of sources) places.set(source.name, places.get(source.name) ?? field);
    if (places.size > 0 || !sources.some(({ hasPosts }) => hasPosts)) return places;
  }
  const all = [...new Set([...RESERVED, ...known, ...others])];
  throw new UsageError(say.questions.unknownField(name, sources.map((source) => source.name), nearest(name, all), all.slice(0, NAMES_LISTED), all.length > NAMES_LISTED));
}

/** Where each source keeps what is called `name`. `others` are further names to suggest if none has it. */
export async function placesOf(name: string, sources: SourceStatus[], others: string[], context: Context): Promise<Map<string, Place>> {
  const places = await search(name, sources, others, context);
  // A post's language may be one that analysis has yet to find.
  if ([...places.values()].some(({ role }) => role === 'lang')) await context.analysed();
  return places;
}
