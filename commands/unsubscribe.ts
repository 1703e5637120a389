import { UsageError } from '../src/model/errors.js';
import type { Subscription } from '../src/model/subscription.js';
import { fold } from '../src/model/text.js';
import { defineCommand } from './parts/define.js';
import { destination, planName, to } from './parts/standing.js';

function namesOf({ plan }: Subscription): (string | undefined)[] {
  return plan.kind === 'report' ? [plan.line, plan.line.split(' ')[0]] : ['alert', plan.kind, plan.words, plan.filters.in];
}

export const unsubscribe = defineCommand({
  name: 'unsubscribe',
  description: 'End a subscription or an alert',
  admin: true,
  options: { id: { type: 'text', description: 'Its number or its name, or all for those of this channel', bare: true }, to },
  examples: ['unsubscribe 1'],
  async run(options, context) {
    const { warehouse, say } = context;
    const { errors, ended } = say.team;
    const all = await warehouse.subscriptions();
    const channel = destination(options.to, context);
    const wanted = fold(options.id ?? '').replace(/^#/, '');
    const isAll = /^(all|tout|tous|tudo|todas)$/.test(wanted);
    // A terminal is in no channel, so a name is looked for in every one.
    const near = all.filter((one) => one.to === channel || (!context.from && options.to === undefined && !isAll));
    const chosen = /^\d+$/.test(wanted)
      ? all.filter(({ id }) => id === Number(wanted))
      : near.filter((one) => isAll || !wanted || namesOf(one).some((name) => name !== undefined && fold(name) === wanted));

    const label = ({ id, plan }: Subscription): string => `#${id} ${planName(plan, say)}`;
    if (chosen.length === 0) {
      const meansConfig = ['', 'digest', 'config'].includes(wanted) && (await warehouse.registeredDigests()).length > 0;
      throw new UsageError(meansConfig ? errors.inConfig : errors.noSuch(isAll ? undefined : options.id));
    }
    if (chosen.length > 1 && !isAll) throw new UsageError(errors.which(chosen.map(label)));
    for (const { id } of chosen) await warehouse.unsubscribe(id);
    return { title: ended.title, sentence: ended.sentence(chosen.map(label)), followUps: ['subscriptions'] };
  },
});
