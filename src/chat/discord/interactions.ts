import {
  DiscordAPIError,
  MessageFlags,
  PermissionFlagsBits,
  RESTJSONErrorCodes,
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  type CommandInteractionOption,
} from 'discord.js';
import { messageOf } from '../../model/errors.js';
import { textOnly, type Message } from '../../model/reply.js';
import { fold } from '../../model/text.js';
import { SECOND, within } from '../../model/time.js';
import type { ChatParts } from '../adapter.js';
import { DISCORD_LIMITS, toEmbeds, toPlain, type DiscordMessage } from './message.js';

export const TO_ATTACH = PermissionFlagsBits.AttachFiles | PermissionFlagsBits.EmbedLinks;
const PERIODS = ['24h', 'today', 'yesterday', '7d', '30d', '90d', '12mo', 'all'];
const MOST_CHOICES = 25;
const CHOICE_LENGTH = 100;

export function hasCode(error: unknown, ...codes: RESTJSONErrorCodes[]): boolean {
  return error instanceof DiscordAPIError && (codes as (string | number)[]).includes(error.code);
}

function readCall({ commandName, options }: ChatInputCommandInteraction | AutocompleteInteraction): { name: string; options: Record<string, string> } {
  const subcommand = options.getSubcommand(false);
  const given: readonly CommandInteractionOption[] = (subcommand ? options.data[0]?.options : options.data) ?? [];
  return { name: subcommand ?? commandName, options: Object.fromEntries(given.map(({ name, value }) => [name, String(value)])) };
}

export async function answerCommand(interaction: ChatInputCommandInteraction, { commands, runCommand, admins, say }: ChatParts): Promise<void> {
  const { name, options } = readCall(interaction);
  const spec = commands.find((command) => command.name === name);
  // An administrator has every permission.
  const isAdmin = admins.includes(interaction.user.id) || (interaction.memberPermissions?.has(PermissionFlagsBits.ManageGuild) ?? false);
  // Who sees the reply is settled here, before there is one.
  await interaction.deferReply(spec?.private || (spec?.admin && !isAdmin) ? { flags: MessageFlags.Ephemeral } : {});

  const put = (body: DiscordMessage): Promise<unknown> => (interaction.replied ? interaction.followUp(body) : interaction.editReply(body));
  async function send(message: Message): Promise<void> {
    const inText = (why: string): DiscordMessage => toPlain(message.files.length ? textOnly(message, why) : message, say);
    if (!interaction.appPermissions.has(TO_ATTACH)) return void (await put(inText(say.discord.noPermission)));
    await put(toEmbeds(message, say)).catch((error: unknown) =>
      put(inText(hasCode(error, RESTJSONErrorCodes.MissingPermissions) ? say.discord.noPermission : say.discord.uploadFailed(messageOf(error)))),
    );
  }
  const limits = { ...DISCORD_LIMITS, bytesEach: interaction.attachmentSizeLimit || DISCORD_LIMITS.bytesEach };
  const from = { venue: 'discord', channel: interaction.channelId, user: interaction.user.id } as const;
  await send(await runCommand({ line: name, options, from, limits }, { isAdmin: async () => isAdmin, progress: send }));
}

export async function suggest(interaction: AutocompleteInteraction, { commands, names }: ChatParts): Promise<void> {
  const { name, options } = readCall(interaction);
  const focused = interaction.options.getFocused(true);
  const kind = commands.find((command) => command.name === name)?.options[focused.name]?.suggest;
  // Discord waits three seconds for suggestions.
  const known = kind ? ((await within(2 * SECOND, names(kind, kind === 'forum' ? options.source : undefined))) ?? []) : PERIODS;
  const typed = fold(focused.value);
  const matching = known.filter((value) => value && value.length <= CHOICE_LENGTH && fold(value).includes(typed));
  const choices = matching.toSorted((a, b) => Number(fold(b).startsWith(typed)) - Number(fold(a).startsWith(typed))).slice(0, MOST_CHOICES);
  await interaction.respond(choices.map((value) => ({ name: value, value })));
}
