import { joinLine, splitLine } from '../src/model/command-line.js';
import type { Member } from '../src/model/custody.js';
import { UsageError } from '../src/model/errors.js';
import type { Plan } from '../src/model/subscription.js';
import { fold, nearest } from '../src/model/text.js';
import { defineCommand, type Context } from './parts/define.js';
import { source } from './parts/options.js';
import { sourcesNamed } from './parts/scope.js';

const EVERY_SOURCE = 'all';

const lower = (name: string): string => name.normalize().toLowerCase();

/** The members that a name stands for, or none where it is forgotten already. Only case and a leading @ may differ, and only where no name is closer. */
async function identify(typed: string, within: string | undefined, { warehouse, say }: Context): Promise<Member[]> {
  for (const name of new Set([typed, typed.replace(/^@/, '')])) {
    const alike = await warehouse.membersLike(name, within);
    const exact = alike.filter((member) => member.name.normalize() === name.normalize());
    if (exact.length) return exact;
    // Or the same command, typed twice, would go on to a namesake.
    if (await warehouse.isForgotten(name, within)) return [];
    const close = alike.filter((member) => lower(member.name) === lower(name));
    const spellings = [...new Set(close.map((member) => member.name))];
    if (spellings.length > 1) throw new UsageError(say.custody.forget.spellings(typed, spellings));
    if (close.length) return close;
  }
  throw new UsageError(say.custody.forget.unknown(typed, nearest(typed, await warehouse.names('user', within))));
}

/** Whether a subscription or an alert follows that member, and so holds their name. */
function isAbout(plan: Plan, name: string, within: string | undefined): boolean {
  const { name: command, words } = splitLine(plan.kind === 'report' ? plan.line : joinLine('alert', plan.filters));
  const bare = command === 'user' ? [words.filter(({ key }) => !key).map(({ value }) => value).join(' ')] : [];
  const named = [...bare, ...words.filter(({ key }) => key === 'user' || key === 'name').map(({ value }) => value)];
  const source = plan.kind === 'report' ? plan.source : plan.filters.source;
  return (within === undefined || source === within) && named.some((one) => fold(one).replace(/^@/, '') === fold(name));
}

export const forget = defineCommand({
  name: 'forget',
  description: "Erase a member's posts for good, and keep them out",
  admin: true,
  private: true,
  options: {
    user: { type: 'words', description: "The member's exact name" },
    source: { ...source, description: 'Only in this source, or all where several have that name' },
  },
  examples: ['forget some_member'],
  async run({ user, source: wanted }, context) {
    const { warehouse, say, progress } = context;
    const words = say.custody.forget;
    const isEvery = wanted?.toLowerCase() === EVERY_SOURCE && !(await warehouse.knows('source', wanted));
    const within = wanted === undefined || isEvery ? undefined : (await sourcesNamed(wanted, context))[0]?.name;
    const members = await identify(user, within, context);
    const [first] = members;
    if (!first) return { title: words.title, sentence: words.already(user) };
    const sources = [...new Set(members.map((member) => member.source))];
    if (sources.length > 1 && !isEvery) throw new UsageError(words.sources(first.name, sources));

    await progress(words.title, words.started);
    const erased = await warehouse.forget(members, within);
    const ended = (await warehouse.subscriptions()).filter(({ plan }) => isAbout(plan, first.name, within));
    for (const { id } of ended) await warehouse.unsubscribe(id);
    const left = (await warehouse.membersLike(first.name, within)).map((member) => `${member.name} (${member.source})`);
    return {
      title: words.title,
      sentence: `${words.done(first.name, sources, erased)} ${words.keptOut(within)}`,
      notes: [...(left.length ? [words.left(left)] : []), ...(ended.length ? [words.ended(ended.map(({ id }) => `#${id}`))] : []), words.stays],
      tables: [{ name: 'forget', columns: ['posts', 'versions', 'pages', 'rejected_rows'], rows: [[erased.posts, erased.versions, erased.pages, erased.rejectedRows]] }],
    };
  },
});
