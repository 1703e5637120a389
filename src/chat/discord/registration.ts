import {
  ApplicationCommandOptionType as OptionType,
  InteractionContextType,
  PermissionFlagsBits,
  type APIApplicationCommandBasicOption,
  type RESTPostAPIChatInputApplicationCommandsJSONBody as Registered,
} from 'discord.js';
import type { Say } from '../../i18n/index.js';
import { groupOf, type CommandSpec, type Group, type OptionSpec } from '../../model/command.js';

function toOption([name, { type, description, choices, suggest }]: [string, OptionSpec]): APIApplicationCommandBasicOption {
  if (type === 'flag') return { type: OptionType.Boolean, name, description };
  if (type === 'words') return { type: OptionType.String, name, description, required: true };
  if (choices) return { type: OptionType.String, name, description, choices: choices.map((choice) => ({ name: choice, value: choice })) };
  // A limit is text too, since it may be `all`.
  return { type: OptionType.String, name, description, autocomplete: suggest !== undefined || type === 'period' };
}

function describe({ name, description, options }: CommandSpec): { name: string; description: string; options: APIApplicationCommandBasicOption[] } {
  const requiredFirst = Object.entries(options).map(toOption).sort((a, b) => Number(b.required ?? false) - Number(a.required ?? false));
  return { name, description, options: requiredFirst };
}

/**
 * Every command as Discord registers it. Discord can hide the admin ones from other members, but that would hide
 * them from the people under `admins:` too, so it does only where there are none.
 */
export function discordCommands(commands: readonly CommandSpec[], hideAdminCommands: boolean, say: Say): Registered[] {
  const access = (admin = false): Pick<Registered, 'contexts' | 'default_member_permissions'> => ({
    contexts: [InteractionContextType.Guild],
    ...(admin && hideAdminCommands && { default_member_permissions: String(PermissionFlagsBits.ManageGuild) }),
  });
  const group = (name: Group, description: string): Registered => ({
    name,
    description,
    options: commands.filter((spec) => groupOf(spec) === name).map((spec) => ({ type: OptionType.Subcommand, ...describe(spec) })),
    ...access(name === 'boucle-admin'),
  });
  return [
    group('boucle', say.discord.commands),
    group('boucle-data', say.discord.dataCommands),
    group('boucle-admin', say.discord.adminCommands),
    ...commands.filter((spec) => spec.standalone).map((spec) => ({ ...describe(spec), ...access(spec.admin) })),
  ];
}
