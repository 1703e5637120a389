import { IANAZone } from 'luxon';
import { z } from 'zod';
import { cronProblem } from '../jobs/slots.js';
import { parsePeriod } from '../model/period.js';
import { ENGINE_CHOICES, PROFILE_PATTERNS, PROFILE_SELECTORS } from '../model/profile.js';
import { DEFAULT_THRESHOLDS } from '../model/sentiment.js';
import { DATE_ORDERS, siteOf, SOURCE_TYPES } from '../model/source.js';
import { spelledDays } from '../model/spelled-day.js';
import { nearest, webLink } from '../model/text.js';
import { parseDuration, parseHistory } from '../model/time.js';
import { patternProblem, selectorProblem } from '../sources/selector.js';

const LANGUAGES = ['en', 'fr', 'pt'] as const;
const shown = (value: unknown): string => (value === undefined || value === null ? 'nothing' : JSON.stringify(value));

/** An error that gives the wanted form and what was found. */
const wants = (form: string): { error: (issue: { input?: unknown }) => string } => ({ error: ({ input }) => `expected ${form}, found ${shown(input)}` });

/** YAML reads `2022` as a number, though it is meant as text. */
function text(form: string, accepts: (value: string) => boolean = Boolean): z.ZodType<string> {
  return z.union([z.string(), z.number()], wants(form)).transform(String).refine(accepts, wants(form));
}

/** A number may stand in quotes. */
function number(form: string, accepts: (value: number) => boolean): z.ZodType<number> {
  return z.preprocess((value) => (typeof value === 'string' && /^\d+(\.\d+)?$/.test(value) ? Number(value) : value), z.number(wants(form)).refine(accepts, wants(form)));
}

/** Unknown keys are errors, and each names the nearest valid one. */
function section<Shape extends z.ZodRawShape>(shape: Shape, sourceKeys: string[] = []): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return wants(`keys such as "${keys[0]}:"`).error(issue);
      if (sourceKeys.includes(issue.keys[0] ?? '')) return 'unknown key here. It belongs under a source\'s name, in "sources:"';
      const suggestion = nearest(issue.keys[0] ?? '', keys);
      return `unknown key. ${suggestion ? `Did you mean "${suggestion}"?` : `The keys here are ${keys.join(', ')}`}`;
    },
  });
}

/** A key with nothing under it counts as left out. */
function orEmpty<Schema extends z.ZodType>(schema: Schema, empty: object): z.ZodType<z.output<Schema>> {
  return z.preprocess((value) => value ?? empty, schema);
}

function choice<const Choices extends readonly string[]>(choices: Choices): z.ZodType<Choices[number]> {
  return z.preprocess((value) => (typeof value === 'string' ? value.toLowerCase() : value), z.enum(choices, wants(`one of ${choices.join(', ')}`)));
}

function each<Key extends string, Schema>(keys: readonly Key[], schema: Schema): Record<Key, Schema> {
  return Object.fromEntries(keys.map((key) => [key, schema])) as Record<Key, Schema>;
}

const duration = text('a duration such as 30s, 15m, 6h or 1d', (value) => parseDuration(value) !== undefined).transform((value) => parseDuration(value) ?? 0);
const whole = (least: number, most: number): z.ZodType<number> =>
  number(`a whole number from ${least} to ${most}`, (value) => Number.isInteger(value) && value >= least && value <= most);
const address = text('an address that starts with https:// or http://', (value) => webLink(value) !== undefined).refine(
  (value) => !URL.canParse(value) || !new URL(value).username,
  'an address may not hold a login: Boucle reads public forums only',
);
const isSince = (value: string): boolean => value === 'all' || parseHistory(value) !== undefined || (/^\d{4}(-\d\d?){0,2}$/.test(value) && parsePeriod(value, 0, 'UTC') !== undefined);
const since = text('a date such as 2024-01-01, a length such as 90d or 6mo, or all', (value) => isSince(value) || spelledDays(value).length > 0)
  .refine((value) => spelledDays(value).length < 2, { error: ({ input }) => `${shown(input)} can mean two days. Write ${spelledDays(String(input)).join(' or ')}` })
  .transform((value) => spelledDays(value)[0] ?? value);

const selector = text('a CSS selector, in quotes if it starts with #').refine((value) => !selectorProblem(value), {
  error: ({ input }) => `${shown(input)} is not a CSS selector: ${selectorProblem(String(input))}`,
});

const pattern = text('a regular expression in single quotes').refine((value) => !patternProblem(value), { error: ({ input }) => `${shown(input)} ${patternProblem(String(input))}` });
const zone = text('a time zone such as Europe/Paris', (value) => IANAZone.isValidZone(value));
const profile = section({ ...each(PROFILE_SELECTORS, selector.optional()), ...each(PROFILE_PATTERNS, pattern.optional()) });

const BOARD_KEYS = ['engine', 'profile', 'date_order', 'timezone'] as const;
const PAGES_KEYS = ['urls', 'follow', 'within', 'item', 'item_exclude', 'tags'] as const;

const source = section({
  url: address.optional(),
  urls: z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(address, wants('a list of addresses')).min(1, wants('a list of addresses'))).optional(),
  type: choice(SOURCE_TYPES).optional(),
  every: duration.optional(),
  requests_per_second: number('a positive number', (value) => value > 0).default(1),
  since: since.default('90d'),
  pinned: z.boolean(wants('true or false')).default(false),
  recheck: orEmpty(section({ every: duration.prefault('6h'), requests: whole(0, 100_000).default(60), days: whole(1, 36_500).default(14) }), {}),
  moved_from: address.optional(),
  lang: text('a language code such as fr', (value) => /^[a-z]{2,3}([_-][a-z\d]+)*$/i.test(value)).optional(),
  engine: choice(ENGINE_CHOICES).optional(),
  profile: orEmpty(profile, {}).optional(),
  date_order: choice(DATE_ORDERS).optional(),
  timezone: zone.optional(),
  follow: selector.optional(),
  within: selector.optional(),
  item: selector.optional(),
  item_exclude: selector.optional(),
  tags: selector.optional(),
}).superRefine((keys, context) => {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  const addresses = [keys.url ?? [], keys.urls ?? []].flat();
  if (addresses.length === 0) refuse(keys.type === 'pages' ? 'urls' : 'url', 'expected an address that starts with https:// or http://, found nothing');
  if (new Set(addresses.filter((url) => URL.canParse(url)).map(siteOf)).size > 1) refuse('urls', 'these are on several sites. Give each site a source of its own');
  for (const key of BOARD_KEYS) if (keys[key] !== undefined && !['forum', 'ludopedia', undefined].includes(keys.type)) refuse(key, 'this key needs "type: forum"');
  for (const key of PAGES_KEYS) if (keys[key] !== undefined && keys.type !== 'pages') refuse(key, 'this key needs "type: pages"');
});

const digest = section({
  to: text('slack:C0123456789 or discord:123456789012345678 (the id of the channel, not its name)', (value) => /^(slack:[CGDZ][A-Z0-9]{8,}|discord:\d+)$/.test(value)),
  cron: text('a cron expression in quotes, such as "0 9 * * *"')
    .refine((value) => !cronProblem(value), { error: ({ input }) => `${shown(input)} is not a schedule: ${cronProblem(String(input))}` })
    .default('0 9 * * *'),
  period: text('a period such as yesterday, 24h or 7d', (value) => parsePeriod(value, Date.now(), 'UTC') !== undefined).default('yesterday'),
  source: text('the name of a source').optional(),
});

const probability = number('a number from 0 to 1', (value) => value >= 0 && value <= 1);
const sentiment = section({ positive: probability.default(DEFAULT_THRESHOLDS.positive), negative: probability.default(DEFAULT_THRESHOLDS.negative) }).refine(
  ({ positive, negative }) => negative < positive,
  { error: ({ input }) => `"negative" must be below "positive", found ${shown(input)}` },
);

const wildcard = text('a pattern with some words, in quotes if it starts with *', (value) => /[\p{L}\p{N}]/u.test(value));
const namedLoop = section({
  name: text('a name').optional(),
  patterns: z.preprocess((value): unknown => (Array.isArray(value) ? value : [value]), z.array(wildcard).min(1, wants('a list of patterns'))),
});
export const knownLoopsSchema = z.array(z.preprocess((value) => (typeof value === 'object' && value !== null ? value : { patterns: value }), namedLoop), wants('a list of patterns'));

const lookup = section({
  file: text('the path of a file'),
  key: text("the name of one of the file's columns"),
  on: text('author, topic, forum, lang, tag or the name of a field'),
  encoding: text('an encoding such as windows-1250').optional(),
});

export const configSchema = section({
  timezone: zone.optional(),
  language: z.enum(LANGUAGES, wants(LANGUAGES.join(', '))).default('en'),
  warehouse: text('the path of a file').default('data/boucle.db'),
  contact: text('an e-mail or web address').optional(),
  console: z.preprocess(
    (value) => (value === false ? { port: false } : value === true ? {} : (value ?? {})),
    section({ port: z.union([z.literal(false), whole(0, 65_535)], wants('a port from 0 to 65535, or false')).optional() }),
  ),
  admins: orEmpty(z.array(text('slack:U0123456789 or discord:123456789012345678', (value) => /^(slack:[UW][A-Z0-9]+|discord:\d+)$/.test(value)), wants('a list')), []),
  default_source: text('the name of a source').optional(),
  sources: orEmpty(z.record(z.string(), source, wants('sources by name, each with its "url:"')), {}),
  loops: orEmpty(section({ known: orEmpty(knownLoopsSchema, []), file: text('the path of a file').optional() }), {}),
  lookups: orEmpty(z.record(z.string(), lookup, wants('lookups by name, each with "file:", "key:" and "on:"')), {}),
  sentiment: orEmpty(sentiment, {}),
  digests: orEmpty(z.array(digest, wants('a list, each entry starting with "- to:"')), []),
}, Object.keys(source.shape)).superRefine(({ sources, digests, default_source }, context) => {
  const names = Object.keys(sources);
  const references = [{ name: default_source, path: ['default_source'] }, ...digests.map((one, index) => ({ name: one.source, path: ['digests', index, 'source'] }))];
  for (const { name, path } of references) {
    if (name === undefined || names.includes(name)) continue;
    const suggestion = nearest(name, names);
    context.addIssue({ code: 'custom', path, message: `no source is named "${name}"${suggestion ? `. Did you mean "${suggestion}"?` : ''}` });
  }
  for (const [index, one] of digests.entries()) {
    if (digests.findIndex((other) => JSON.stringify(other) === JSON.stringify(one)) < index) context.addIssue({ code: 'custom', path: ['digests', index], message: 'it repeats an earlier digest' });
  }
});

export type ConfigFile = z.output<typeof configSchema>;
