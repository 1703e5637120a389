import { keywordsOf } from '../src/analysis/keywords.js';
import { FALL, SPIKE } from '../src/analysis/unusual.js';
import { ALERT_KINDS, type AlertKind } from '../src/model/alert.js';
import { UsageError } from '../src/model/errors.js';
import { ALL_TIME } from '../src/model/period.js';
import type { AlertPlan } from '../src/model/subscription.js';
import { fold, nearest } from '../src/model/text.js';
import { DAY, HOUR, MINUTE } from '../src/model/time.js';
import { firstState } from './alerts/look.js';
import { historyFrom } from './alerts/watching.js';
import { defineCommand, type Context } from './parts/define.js';
import { filters } from './parts/options.js';
import { scopeOf, type Scope } from './parts/scope.js';
import { alertName, channelName, consoleNotes, destination, to } from './parts/standing.js';

const COOLDOWNS_MS: Record<AlertKind, number> = { keyword: 15 * MINUTE, list: 15 * MINUTE, loop: HOUR, spike: 3 * HOUR, sentiment: DAY, sources: 0 };
const HISTORY_DAYS: Partial<Record<AlertKind, number>> = { spike: SPIKE.fewestWeeks * 7, sentiment: FALL.fewestDays };

/** How each kind is named. What follows the name is the first group. */
const NAMES: [AlertKind, RegExp][] = [
  ['keyword', /^(?:keywords?|words?|mots?(?:[- ]cl[ée]s?)?|palavras?(?:-chave)?)(?:[: ]\s*(.*))?$/i],
  ['list', /^(?:in:|(?:lookup list|lookup|list[ea]?)(?:[: ]|$))\s*(.*)$/i],
  ['spike', /^(?:(?:volume[- ])?spikes?|volume|pico?s?)(?:[: ]\s*(?:factor:)?x?([\d.]+)x?)?$/i],
  ['sentiment', /^(?:sentimento?|mood|humeur|humor)(?:[- :](?:fall|drop))?$|^(?:fall|drop) in sentiment$/i],
  ['loop', /^(?:(?:returning[- ])?loops?|boucles?)(?:[: ]\s*(.*))?$/i],
  ['sources', /^(?:sources?|fontes?)$/i],
];

/** A word that starts another kind, or a wish to end an alert, is no keyword unless `keyword` comes first. */
const NO_KEYWORD = /^(?:(?<kind>spike|volume|sentiment|sources)\s.*|(?:off|stop|delete|remove|cancel|disable)(?:\s+(?:#?\d+|all))?)$/i;

/** Each quoted stretch is a keyword of its own, and so is each side of an "or". */
function unquoted(words?: string): string | undefined {
  const parts = words?.split(/["“„«]([^"“”»]*)["”»]/).flatMap((part, index) => (index % 2 ? [part] : part.split(/(?:^|\s)(?:or|ou)(?:\s|$)|,/i)));
  return parts?.map((part) => part.replace(/["“”„«»]/g, '').trim()).filter(Boolean).join(', ') || undefined;
}

function readWatch(typed: string): { kind: AlertKind; detail?: string; listed?: string; isNamed: boolean } {
  const [, text = typed, listed] = /^(.+?) in:(\S+)$/.exec(typed) ?? [];
  const named = text.replace(/^(?:kind|type|on):/i, '');
  for (const [kind, pattern] of NAMES) {
    const found = pattern.exec(named);
    if (found) return { kind, detail: unquoted(found[1]), listed, isNamed: true };
  }
  return { kind: 'keyword', detail: unquoted(text), listed, isNamed: false };
}

/** Says where an alert cannot fire yet, or at all. */
async function warnings(kind: AlertKind, { sources }: Scope, context: Context): Promise<string[]> {
  const { say, followed, now } = context;
  const days = HISTORY_DAYS[kind];
  const notes = [];
  for (const source of sources) {
    if (!followed.includes(source.name)) notes.push(say.team.alert.notCollected(source.name));
    else if (kind === 'loop' && source.ungrouped) notes.push(say.streams.ungrouped(source.name));
    else if (days && (await historyFrom(source, context)) > now - days * DAY) notes.push(say.team.alert.needsHistory(source.name, days));
  }
  return notes;
}

export const alert = defineCommand({
  name: 'alert',
  description: 'Tell this channel of a keyword, a list, a spike, a fall in sentiment or a returning loop',
  admin: true,
  options: {
    watch: { type: 'words', phrases: true, description: 'keyword WORDS, list NAME, spike, sentiment, loop or sources' },
    cooldown: { type: 'duration', description: 'The least time between two messages, such as 30m' },
    min: { type: 'count', description: 'For a spike: the fewest posts in the hour' },
    source: filters.source,
    forum: filters.forum,
    user: filters.user,
    lang: filters.lang,
    tag: filters.tag,
    where: filters.where,
    to,
  },
  examples: ['alert keyword crash, data loss', 'alert spike', 'alert sentiment cooldown:12h'],
  async run({ watch, cooldown, min, to: typedChannel, ...narrowing }, context) {
    const { warehouse, say, now } = context;
    const { errors, alert: sentences } = say.team;
    const channel = destination(typedChannel, context);
    const { kind, detail, listed, isNamed } = readWatch(watch);
    // A mistyped option would become a keyword that never comes.
    const [, stray] = /(?:^|\s)([a-z_]+):[^\s/:]/.exec(isNamed ? (kind === 'list' ? '' : (detail ?? '')) : watch) ?? [];
    const keys = Object.keys(alert.options);
    if (stray && (!isNamed || nearest(stray, keys))) throw new UsageError(say.error.unknownOption(stray, nearest(stray, keys), keys));
    const misread = isNamed ? null : NO_KEYWORD.exec(watch);
    if (misread) throw new UsageError(misread.groups?.kind ? errors.badWatch(watch) : errors.notOff);
    const words = kind === 'keyword' || kind === 'loop' ? keywordsOf(detail ?? '').join(', ') || undefined : undefined;
    if (kind === 'keyword' && !words) throw new UsageError(errors.noKeyword);
    if (kind === 'list' && !detail && !listed) throw new UsageError(errors.noList);
    if (min !== undefined && kind !== 'spike') throw new UsageError(errors.onlySpike);
    const factor = kind === 'spike' && detail ? Number(detail) : undefined;
    if (factor !== undefined && !(factor > 1)) throw new UsageError(errors.badFactor(detail ?? ''));

    const scope = await scopeOf({ ...narrowing, in: listed ?? (kind === 'list' ? detail : undefined), period: ALL_TIME }, context);
    const { source, forum, user, lang, tag } = scope.filter;
    const plan: AlertPlan = { kind, words, filters: { source, forum, user, lang, tag, ...scope.typed }, cooldownMs: cooldown ?? COOLDOWNS_MS[kind], min, factor };
    const { id, isNew } = await warehouse.subscribe(channel, plan, now, firstState(await warehouse.lastPostId(), scope.sources));
    const meant = isNamed ? undefined : nearest(fold(watch), ALERT_KINDS);
    return {
      title: sentences.title(id, alertName(plan, say)),
      sentence: kind === 'sources' ? sentences.watchesSources(channelName(channel, context)) : sentences.watches(channelName(channel, context), plan.cooldownMs),
      notes: [
        ...(isNew ? [] : [say.team.already]),
        ...(meant ? [sentences.takenAsKeyword(watch, meant)] : []),
        ...(words?.includes(' ') && !/[,"“”«]/.test(words + watch) ? [sentences.onePhrase(words)] : []),
        ...(await warnings(kind, scope, context)),
        ...scope.notes,
        ...consoleNotes(typedChannel, context),
      ],
      followUps: ['subscriptions'],
    };
  },
});
