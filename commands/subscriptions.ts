import type { AlertState } from '../src/model/alert.js';
import { joinLine } from '../src/model/command-line.js';
import { destinationOf, digestKey } from '../src/model/delivery.js';
import type { Cell, Section } from '../src/model/reply.js';
import { clockOf, nextDue, timingOf } from '../src/model/slots.js';
import type { DeliveryRecord, Plan } from '../src/model/subscription.js';
import { iso } from '../src/model/time.js';
import { defineCommand, type Context } from './parts/define.js';
import { WEEKDAYS } from './parts/plain-time.js';
import { channelName, planName, scheduleName } from './parts/standing.js';

const COLUMNS = ['id', 'kind', 'command', 'channel', 'schedule', 'timezone', 'last_delivery', 'next_run', 'waiting', 'error'];

/** A digest of the config has no id. */
type Standing = { id?: number; key: string; to: string; plan: Plan };
type Listed = Standing & DeliveryRecord & { zone: string; next?: number };

/** As it can be typed, in every language. */
function typedSchedule(cron: string): string {
  const timing = timingOf(cron);
  if (!timing) return cron;
  if (timing.every === 'hour') return `hourly :${String(timing.minute).padStart(2, '0')}`;
  const days = timing.every === 'week' ? timing.weekdays.map((day) => WEEKDAYS[day - 1]?.[0]).join(',') : timing.every === 'month' ? `monthly ${timing.day}` : 'daily';
  return `${days} ${clockOf(timing)}`;
}

async function withRecord(one: Standing, { warehouse, zone: usual, now }: Context): Promise<Listed> {
  const { key, plan } = one;
  const record = await warehouse.deliveryRecord(key);
  if (plan.kind === 'report') return { ...one, ...record, zone: plan.zone ?? usual, next: nextDue(plan.cron, now, plan.zone ?? usual) };
  const { firedAt = -Infinity, problem } = (await warehouse.watchState<AlertState>(key)) ?? {};
  return { ...one, ...record, error: record.error ?? problem ?? null, zone: usual, next: firedAt + plan.cooldownMs > now ? firedAt + plan.cooldownMs : undefined };
}

function toSection({ id, to, plan, zone, deliveredAt, next, waiting, error }: Listed, context: Context): Section {
  const { say } = context;
  const { list, momentIn } = say.team;
  const when = plan.kind === 'report' ? `${scheduleName(plan.cron, zone, say)}. ${list.next(momentIn(next ?? 0, zone))}` : next ? list.cooling(momentIn(next, zone)) : list.watching;
  const facts = [`→ ${channelName(to, context)}, ${when}`, deliveredAt ? list.last(momentIn(deliveredAt, zone)) : list.never, waiting ? list.waiting(waiting) : '', error ? list.failure(error) : ''];
  return { title: id ? `#${id} ${planName(plan, say)}` : list.ofConfig(planName(plan, say)), sentence: facts.filter(Boolean).join(' ') };
}

function toCells({ id, to, plan, zone, deliveredAt, next, waiting, error }: Listed): Cell[] {
  const [kind, command, schedule] =
    plan.kind === 'report' ? [id ? 'report' : 'config', plan.line, typedSchedule(plan.cron)] : ['alert', joinLine([plan.kind, plan.words].filter(Boolean).join(' '), plan.filters), null];
  return [id ?? null, kind, command, to, schedule, zone, deliveredAt ? iso(deliveredAt) : null, next ? iso(next) : null, waiting, error];
}

export const subscriptions = defineCommand({
  name: 'subscriptions',
  description: 'Scheduled reports and alerts, with last delivery and next run',
  admin: true,
  options: {},
  examples: ['subscriptions'],
  async run(_options, context) {
    const { warehouse, say } = context;
    const digests = (await warehouse.registeredDigests()).map((digest): Standing => {
      const { platform, channel, cron, period, source } = digest;
      return { key: digestKey(digest), to: destinationOf(platform, channel), plan: { kind: 'report', line: joinLine('digest', { period, source }), cron } };
    });
    const listed: Listed[] = [];
    for (const one of [...(await warehouse.subscriptions()), ...digests]) listed.push(await withRecord(one, context));
    const reports = listed.filter(({ plan }) => plan.kind === 'report').length;
    const { list } = say.team;
    return {
      title: list.title,
      sentence: listed.length ? list.summary(reports, listed.length - reports, listed.filter(({ error }) => error).length) : list.none,
      sections: listed.map((one) => toSection(one, context)),
      tables: [{ name: 'subscriptions', columns: COLUMNS, rows: listed.map(toCells) }],
    };
  },
});
