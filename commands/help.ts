import type { Say } from '../src/i18n/index.js';
import type { CommandSpec } from '../src/model/command.js';
import type { Section } from '../src/model/reply.js';
import { defineCommand } from './parts/define.js';
import { filters, limit, period } from './parts/options.js';
import { findCommand } from './parts/parse.js';

function optionsSection(options: CommandSpec['options'], say: Say): Section {
  const rows = Object.entries(options).map(([label, option]) => ({ label, value: say.help.withDefault(option.description, option.default) }));
  return { title: say.help.options, rows };
}

export const help = defineCommand({
  name: 'help',
  description: 'The commands, or the options of one',
  private: true,
  options: { command: { type: 'text', description: 'The command to explain', bare: true } },
  examples: ['help', 'help forum-trend'],
  async run(options, context) {
    const { say, commands } = context;
    const describe = ({ admin, data, description }: CommandSpec): string => (admin ? say.help.adminsOnly(description) : data ? say.help.underData(description) : description);
    if (options.command) {
      const command = findCommand(options.command.replace(/^\//, '').toLowerCase(), commands, context);
      return { title: command.name, sentence: `${describe(command)}.`, sections: [optionsSection(command.options, say)], followUps: [...command.examples] };
    }
    return {
      title: say.help.title,
      sentence: say.help.intro,
      sections: [
        { title: say.help.commands, rows: commands.map((command) => ({ label: command.name, value: describe(command) })) },
        optionsSection({ period, limit, ...filters }, say),
      ],
      followUps: ['top-users 7d', 'forum-trend period:12mo by:month', 'help forum-trend'],
    };
  },
});
