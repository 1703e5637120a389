import { COMMANDS } from '../../commands/index.js';
import type { ChatParts, PlatformChat } from '../chat/adapter.js';
import { startConsole, type ConsolePage, type Monitoring } from '../chat/console/server.js';
import type { Outlet, Platform, Venue } from '../model/delivery.js';
import { messageOf } from '../model/errors.js';
import type { Config } from './config.js';
import { readSecrets } from './secrets.js';

const USUAL_PORT = 8787;

export interface Chats {
  consoleUrl?: string;
  platforms: Platform[];
  outlets: Partial<Record<Venue, Outlet>>;
  /** Whether each platform is connected just now. */
  connections: () => Record<string, boolean>;
  stop(): Promise<void>;
}

async function openConsole(port: number | undefined, parts: ChatParts, monitoring: Monitoring): Promise<ConsolePage> {
  try {
    return await startConsole(port ?? USUAL_PORT, parts, monitoring);
  } catch (error) {
    if (port === undefined) return startConsole(0, parts, monitoring);
    throw new Error(`The console cannot listen on port ${port} (${messageOf(error)}). Set another under "console:", or 0 for any free one.`, { cause: error });
  }
}

/** The console, and each platform that has its tokens. */
export async function startChats(config: Config, { runCommand, names, say, log }: Pick<ChatParts, 'runCommand' | 'names' | 'say' | 'log'>, monitoring: Monitoring): Promise<Chats> {
  const { slack, discord } = readSecrets(config.folder, log);
  const idsOn = (platform: Platform, entries: string[]): string[] => entries.filter((entry) => entry.startsWith(`${platform}:`)).map((entry) => entry.slice(platform.length + 1));
  const partsFor = (platform?: Platform): ChatParts => ({
    commands: COMMANDS,
    runCommand,
    names,
    admins: platform ? idsOn(platform, config.admins) : [],
    allow: platform && config.allow && idsOn(platform, config.allow),
    commandsPerMinute: config.commandsPerMinute,
    folder: `${config.warehouse}-chat`,
    say,
    log,
  });

  const page = config.consolePort === false ? undefined : await openConsole(config.consolePort, partsFor(), monitoring);
  // Each SDK is slow to load, so both are loaded before either connects, and only if they have their tokens.
  const [slackModule, discordModule] = await Promise.all([slack && import('../chat/slack/index.js'), discord && import('../chat/discord/index.js')]);
  const chats: Partial<Record<Platform, PlatformChat>> = {
    ...(slack && slackModule && { slack: slackModule.startSlack(slack, partsFor('slack')) }),
    ...(discord && discordModule && { discord: discordModule.startDiscord(discord, partsFor('discord')) }),
  };
  const platforms = Object.keys(chats) as Platform[];
  for (const platform of platforms) {
    if (partsFor(platform).allow?.length === 0) log.warn(`"allow:" has no ${platform}: entry, so nobody can ask there.`);
  }
  return {
    consoleUrl: page?.url,
    platforms,
    outlets: { ...chats, ...(page && { console: page }) },
    connections: () => Object.fromEntries(Object.entries(chats).map(([platform, chat]) => [platform, chat.isConnected()])),
    stop: async () => void (await Promise.all([page?.stop(), ...Object.values(chats).map((chat) => chat.stop())])),
  };
}
