import { join } from 'node:path';
import { Client, DiscordjsErrorCodes, Events, GatewayCloseCodes, GatewayIntentBits, PermissionFlagsBits, REST, Routes, type RESTOptions } from 'discord.js';
import { messageOf } from '../../model/errors.js';
import { MINUTE } from '../../model/time.js';
import { Answers, type ChatParts, type PlatformChat } from '../adapter.js';
import { Connection, FatalError } from '../connection.js';
import { Gate } from '../gate.js';
import { DiscordButtons } from './buttons.js';
import { answerButton, answerCommand, suggest, TO_ATTACH } from './interactions.js';
import { DiscordPoster } from './post.js';
import { Redial } from './redial.js';
import { discordCommands } from './registration.js';

export interface DiscordSettings {
  token: string;
  apiUrl?: string;
}

const { ViewChannel, SendMessages, SendMessagesInThreads, ReadMessageHistory } = PermissionFlagsBits;
const PERMISSIONS = ViewChannel | SendMessages | SendMessagesInThreads | ReadMessageHistory | TO_ATTACH;
const BAD_TOKEN = 'it refused DISCORD_TOKEN. Use "Reset Token" on the application\'s Bot page, copy the token into .env, and start Boucle again.';

export const inviteLink = (application: string): string => `https://discord.com/oauth2/authorize?client_id=${application}&scope=bot+applications.commands&permissions=${PERMISSIONS}`;

function isBadToken(error: unknown): boolean {
  return (error as { code?: unknown }).code === DiscordjsErrorCodes.TokenInvalid || /authentication failed/i.test(messageOf(error));
}

/** Discord over its gateway. */
export function startDiscord({ token, apiUrl }: DiscordSettings, given: ChatParts): PlatformChat {
  const { commands, admins, allow, folder, say, log } = given;
  const parts = { ...given, gate: new Gate('discord', given), buttons: new DiscordButtons(join(folder, 'buttons'), log) };
  const restOptions: Partial<RESTOptions> = {
    ...(apiUrl && { api: apiUrl }),
    // The default is too short for ten megabytes on a slow line.
    timeout: 2 * MINUTE,
    // Slack's SDK installs undici 7 for the whole process, and discord.js's own requests cannot upload through that.
    makeRequest: fetch as unknown as RESTOptions['makeRequest'],
  };
  const answers = new Answers((error) => log.warn(`An answer did not reach Discord: ${messageOf(error)}`));
  const stopping = new AbortController();
  const connection = new Connection('Discord', log, stopping.signal);
  let current: Client | undefined;

  const rest = new REST(restOptions);
  const poster = new DiscordPoster(rest, parts.buttons, say, (id) => {
    const channel = current?.channels.cache.get(id);
    const me = channel && !channel.isDMBased() ? channel.guild.members.me : null;
    return me?.permissionsIn(id).has(TO_ATTACH) ?? true;
  });

  async function register({ rest: api, application, guilds }: Client<true>): Promise<void> {
    await api.put(Routes.applicationCommands(application.id), { body: discordCommands(commands, admins.length === 0) });
    log.info(`Discord is connected.${guilds.cache.size ? '' : ` Add the bot to your server: ${inviteLink(application.id)}`}`);
    if (allow) return;
    const servers = guilds.cache.map((guild) => `discord:${guild.id}`).join(', ');
    log.warn(`Any Discord server that adds the bot can read all that it has collected. List your own under "allow:" in the config.${servers && ` It is in ${servers}.`}`);
  }

  /** discord.js resumes a cut connection by itself, so this ends only when it gives up. */
  async function connect(): Promise<void> {
    const redial = new Redial(connection, log);
    const client = new Client({ intents: [GatewayIntentBits.Guilds], allowedMentions: { parse: [] }, rest: restOptions, ws: redial.options });
    redial.follow(client);
    current = client;
    client.on(Events.Error, (error) => log.warn(`Discord: ${messageOf(error)}`));
    client.on(Events.GuildCreate, ({ id }) => {
      if (!allow?.includes(id)) log.warn(`The bot was added to discord:${id}, ${allow ? 'which "allow:" does not list, so it gets no answers' : 'whose members can now read its reports'}.`);
    });
    client.on(Events.InteractionCreate, (interaction) => {
      if (interaction.isChatInputCommand()) answers.add(answerCommand(interaction, parts));
      else if (interaction.isButton()) answers.add(answerButton(interaction, parts));
      else if (interaction.isAutocomplete()) answers.add(suggest(interaction, parts));
    });
    try {
      await new Promise((_, reject) => {
        client.once(Events.ClientReady, (ready) => void register(ready).catch(reject));
        client.once(Events.ShardDisconnect, ({ code }) =>
          reject(code === Number(GatewayCloseCodes.AuthenticationFailed) ? new FatalError(BAD_TOKEN) : new Error(`the gateway closed with code ${code}`)),
        );
        client.login(token).catch(reject);
      });
    } catch (error) {
      throw isBadToken(error) ? new FatalError(BAD_TOKEN) : error;
    } finally {
      redial.end();
      await client.destroy();
    }
  }

  void connection.keep(connect);

  return {
    get limits() {
      return poster.limits;
    },
    isConnected: () => connection.isUp,
    post(channel, message, attempt) {
      // The SDK forgets its token after a 401.
      rest.setToken(token);
      return poster.post(channel, message, attempt);
    },
    async stop() {
      stopping.abort();
      await answers.finish();
      await current?.destroy();
    },
  };
}
