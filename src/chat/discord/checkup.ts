import {
  ChannelType, DiscordAPIError, PermissionFlagsBits, REST, RESTJSONErrorCodes as Code, Routes,
  type APIApplication, type APIGuild, type APIGuildMember, type APIOverwrite, type APIUser, type RESTOptions,
} from 'discord.js';
import { about, type Destination, type Finding, type Verdicts } from '../../model/checkup.js';
import { messageOf } from '../../model/errors.js';
import { inviteLink, type DiscordSettings } from './index.js';
import { hasCode } from './interactions.js';
import { permissionsIn } from './permissions.js';

const discord = about('Discord');
const UNREACHABLE = "Check the network, Discord's status page and DISCORD_API_URL if it is set, then try again.";
const THREADS = [ChannelType.PublicThread, ChannelType.PrivateThread, ChannelType.AnnouncementThread];
const WITHOUT_MESSAGES = [ChannelType.GuildCategory, ChannelType.GuildForum, ChannelType.GuildMedia];

type Get = <Body>(route: `/${string}`) => Promise<Body>;
type Permission = keyof typeof PermissionFlagsBits;

interface Channel {
  type: ChannelType;
  guild_id?: string;
  parent_id?: string;
  permission_overwrites?: APIOverwrite[];
  thread_metadata?: { locked?: boolean };
}

function unanswered(subject: Verdicts, what: string, error: unknown): Finding {
  if (error instanceof DiscordAPIError) return subject.warning(`Discord does not tell ${what} (${messageOf(error)})`, 'Check it by hand, as docs/discord.md describes.');
  return subject.problem(`Discord cannot be reached (${messageOf(error)})`, UNREACHABLE);
}

async function checkApplication(get: Get, allow: string[] | undefined): Promise<Finding[]> {
  const application = await get<APIApplication>(Routes.currentApplication());
  const servers = (await get<{ id: string }[]>(Routes.userGuilds())).map(({ id }) => id);
  const listed = servers.map((id) => `discord:${id}`).join(', ');
  const findings = [servers.length ? discord.ok(`the bot is in ${listed}`) : discord.problem('the bot is in no server', `Add it to yours: ${inviteLink(application.id)}`)];
  if (application.interactions_endpoint_url) findings.push(discord.problem('commands go to an Interactions Endpoint URL, and never reach Boucle', 'Empty that field under "General Information".'));
  if (!allow) findings.push(discord.warning('any server that adds the bot can read all that it has collected', 'List your own under "allow:".'));
  else if (servers.length && !servers.some((id) => allow.includes(id))) findings.push(discord.warning('"allow:" lists none of its servers, so nobody there can ask', 'Add yours to it.'));
  return findings;
}

async function checkChannel(get: Get, { channel: id, label }: Destination): Promise<Finding> {
  const subject = about(label);
  try {
    const channel = await get<Channel>(Routes.channel(id));
    if (WITHOUT_MESSAGES.includes(channel.type)) return subject.problem('it is a category or a forum, which takes no messages', 'Use the id of a text channel or of a thread.');
    if (channel.thread_metadata?.locked) return subject.problem('the thread is locked', 'Unlock it, or send to another.');
    if (!channel.guild_id) return subject.ok('the bot can see it');
    const isThread = THREADS.includes(channel.type);
    const { permission_overwrites: overwrites = [] } = isThread && channel.parent_id ? await get<Channel>(Routes.channel(channel.parent_id)) : channel;
    const me = await get<APIUser>(Routes.user());
    const { roles } = await get<APIGuildMember>(Routes.guildMember(channel.guild_id, me.id));
    const held = permissionsIn(await get<APIGuild>(Routes.guild(channel.guild_id)), { id: me.id, roles }, overwrites);
    const lacking = (wanted: Permission[]): string => wanted.filter((name) => !(held & PermissionFlagsBits[name])).map((name) => name.replace(/\B(?=[A-Z])/g, ' ')).join(', ');
    const missing = lacking(['ViewChannel', isThread ? 'SendMessagesInThreads' : 'SendMessages', 'EmbedLinks', 'AttachFiles']);
    if (missing) return subject.problem(`the bot lacks ${missing}`, "Give it that in the channel's permissions.");
    if (lacking(['ReadMessageHistory'])) return subject.warning('the bot lacks Read Message History, so a lost answer may double a message', "Give it that in the channel's permissions.");
    return subject.ok('the bot may post charts and files');
  } catch (error) {
    if (hasCode(error, Code.UnknownChannel)) return subject.problem('there is no such channel', 'Copy its id again with "Copy Channel ID".');
    if (hasCode(error, Code.MissingAccess, Code.MissingPermissions)) return subject.problem('the bot cannot see the channel', 'Add the bot to that server, and give it View Channel there.');
    return unanswered(subject, 'what the bot may do there', error);
  }
}

/** Only reads, and leaves the gateway alone: its log-ins are counted. */
export async function checkDiscord({ token, apiUrl }: DiscordSettings, destinations: Destination[], allow: string[] | undefined): Promise<Finding[]> {
  const rest = new REST({ ...(apiUrl && { api: apiUrl }), retries: 1, makeRequest: fetch as unknown as RESTOptions['makeRequest'] }).setToken(token);
  const answers = new Map<string, Promise<unknown>>();
  const get: Get = <Body>(route: `/${string}`) => (answers.get(route) ?? answers.set(route, rest.get(route)).get(route)) as Promise<Body>;
  try {
    await get(Routes.gatewayBot());
  } catch (error) {
    if (error instanceof DiscordAPIError && error.status === 401) return [discord.problem('it refused DISCORD_TOKEN', 'Use "Reset Token" on the application\'s Bot page, and copy the token into .env.')];
    return [discord.problem(`it cannot be reached to try DISCORD_TOKEN (${messageOf(error)})`, UNREACHABLE)];
  }
  const findings = [discord.ok('DISCORD_TOKEN is accepted'), ...(await checkApplication(get, allow).catch((error: unknown) => [unanswered(discord, "the application's settings", error)]))];
  for (const destination of destinations) findings.push(await checkChannel(get, destination));
  return findings;
}
