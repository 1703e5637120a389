import type { Say } from '../src/i18n/index.js';
import { groupOf, GROUPS, type CommandSpec, type OptionSpec } from '../src/model/command.js';
import type { Reply, Row } from '../src/model/reply.js';
import { defineCommand } from './parts/define.js';
import { by, filters, limit, min, period } from './parts/options.js';
import { findCommand } from './parts/parse.js';

const SHARED = { period, by, limit, min, ...filters };

/** A shared option is explained at more length than Discord has room for. */
function optionRow([key, { description, choices, default: usual }]: [string, OptionSpec], say: Say): Row {
  const shared = (Object.keys(SHARED) as (keyof typeof SHARED)[]).find((name) => name === key && SHARED[name].description === description);
  const text = shared ? say.access.options[shared] : say.describe(description);
  const unnamed = choices?.some((choice) => !text.includes(choice));
  return { label: key, value: say.help.withDefault(choices && unnamed ? `${text} (${choices.join(', ')})` : text, usual) };
}

function explain({ name, description, options, examples, admin, data }: CommandSpec, say: Say): Reply {
  const text = say.describe(description);
  const rows = Object.entries(options).map((option) => optionRow(option, say));
  return {
    title: name,
    sentence: `${admin ? say.help.adminsOnly(text) : data ? say.help.underData(text) : text}.`.replace(/\?\.$/, '?'),
    sections: rows.length ? [{ title: say.help.options, rows }] : [],
    followUps: [...examples],
  };
}

export const help = defineCommand({
  name: 'help',
  description: 'The commands, or the options of one',
  private: true,
  options: { command: { type: 'text', description: 'The command to explain', bare: true } },
  examples: ['help', 'help forum-trend'],
  async run(options, context) {
    const { say, commands } = context;
    if (options.command) return explain(findCommand(options.command.replace(/^\//, '').toLowerCase(), commands, context), say);
    const groups = GROUPS.map((group) => ({
      title: say.access.groups[group],
      rows: commands.filter((command) => groupOf(command) === group).map(({ name, description }) => ({ label: name, value: say.describe(description) })),
    }));
    return {
      title: say.help.title,
      sentence: say.help.intro,
      sections: [...groups, { title: say.help.options, sentence: say.access.usualOptions(Object.keys(filters)) }],
      followUps: ['top-users 7d', 'forum-trend period:12mo by:month', 'help forum-trend'],
    };
  },
});
