import {
  ApplicationCommandOptionType as OptionType,
  ApplicationIntegrationType,
  InteractionContextType,
  Locale,
  PermissionFlagsBits,
  type APIApplicationCommandBasicOption,
  type LocalizationMap,
  type RESTPostAPIChatInputApplicationCommandsJSONBody as Registered,
} from 'discord.js';
import { createSay, type Say } from '../../i18n/index.js';
import { groupOf, type CommandSpec, type Group, type OptionSpec } from '../../model/command.js';

interface Described {
  description: string;
  description_localizations: LocalizationMap;
}

const SAYS = { en: createSay('UTC'), fr: createSay('UTC', 'fr'), pt: createSay('UTC', 'pt') };

/** Each member reads descriptions in the language of their own Discord, whatever the config's is. */
function localised(text: (say: Say) => string): Described {
  return { description: text(SAYS.en), description_localizations: { [Locale.French]: text(SAYS.fr), [Locale.PortugueseBR]: text(SAYS.pt) } };
}

function toOption([name, { type, description, choices, suggest }]: [string, OptionSpec]): APIApplicationCommandBasicOption {
  const named = { name, ...localised((say) => say.describe(description)) };
  if (type === 'flag') return { type: OptionType.Boolean, ...named };
  if (type === 'words') return { type: OptionType.String, ...named, required: true, autocomplete: suggest !== undefined };
  if (choices) return { type: OptionType.String, ...named, choices: choices.map((choice) => ({ name: choice, value: choice })) };
  // A limit is text too, since it may be `all`.
  return { type: OptionType.String, ...named, autocomplete: suggest !== undefined || type === 'period' };
}

function describe({ name, description, options }: CommandSpec): Described & { name: string; options: APIApplicationCommandBasicOption[] } {
  const requiredFirst = Object.entries(options).map(toOption).sort((a, b) => Number(b.required ?? false) - Number(a.required ?? false));
  return { name, ...localised((say) => say.describe(description)), options: requiredFirst };
}

/**
 * Every command as Discord registers it. Discord can hide the admin ones from other members, but that would hide
 * them from the people under `admins:` too, so it does only where there are none.
 */
export function discordCommands(commands: readonly CommandSpec[], hideAdminCommands: boolean): Registered[] {
  const access = (admin = false): Pick<Registered, 'contexts' | 'integration_types' | 'default_member_permissions'> => ({
    contexts: [InteractionContextType.Guild],
    // Installed on a user's account, the commands would follow that user into any server.
    integration_types: [ApplicationIntegrationType.GuildInstall],
    ...(admin && hideAdminCommands && { default_member_permissions: String(PermissionFlagsBits.ManageGuild) }),
  });
  const group = (name: Group, description: (say: Say) => string): Registered => ({
    name,
    ...localised(description),
    options: commands.filter((spec) => groupOf(spec) === name).map((spec) => ({ type: OptionType.Subcommand, ...describe(spec) })),
    ...access(name === 'boucle-admin'),
  });
  return [
    group('boucle', (say) => say.discord.commands),
    group('boucle-data', (say) => say.discord.dataCommands),
    group('boucle-admin', (say) => say.discord.adminCommands),
    ...commands.filter((spec) => spec.standalone).map((spec) => ({ ...describe(spec), ...access(spec.admin) })),
  ];
}
