import { MessageChannel } from 'node:worker_threads';
import { COMMANDS } from '../../commands/index.js';
import type { Chat, ChatParts } from '../chat/adapter.js';
import { startConsole, type ConsolePage } from '../chat/console/server.js';
import { createSay } from '../i18n/index.js';
import { analysisJob } from '../jobs/analysis.js';
import { startCollection } from '../jobs/collection.js';
import { startDigests } from '../jobs/digest.js';
import type { RunCommand } from '../model/command.js';
import type { Platform } from '../model/delivery.js';
import { messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { plainMessage } from '../model/reply.js';
import { MINUTE, SECOND, within } from '../model/time.js';
import { openDatabase } from '../warehouse/database.js';
import type { Config } from './config.js';
import { readSecrets } from './secrets.js';
import type { Analysing } from './threads/analysing.js';
import type { Answering } from './threads/answering.js';
import { serve } from './threads/calls.js';
import type { Collecting } from './threads/collecting.js';
import { startThread } from './threads/thread.js';

const USUAL_PORT = 8787;
const ANALYSE_EVERY_MS = 5 * SECOND;
/** After this, a report goes by what is analysed so far, and says so. */
const ANALYSIS_WAIT_MS = { asked: 10 * SECOND, scheduled: 2 * MINUTE };

export interface Bot {
  consoleUrl?: string;
  platforms: Platform[];
  /** Resolves when every source has been polled once. */
  polled(): Promise<void>;
  stop(): Promise<void>;
}

async function openConsole(port: number | undefined, parts: ChatParts): Promise<ConsolePage> {
  try {
    return await startConsole(port ?? USUAL_PORT, parts);
  } catch (error) {
    if (port === undefined) return startConsole(0, parts);
    throw new Error(`The console cannot listen on port ${port} (${messageOf(error)}). Set another under "console:", or 0 for any free one.`, { cause: error });
  }
}

/** Wires the running bot together. This thread keeps the chat connections and the schedule; three others do the work. */
export async function startBot(config: Config, log: Log): Promise<Bot> {
  // Migrates once, and refuses a file that cannot be used before anything has started.
  openDatabase(config.warehouse).close();
  const { slack, discord } = readSecrets(config.folder, log);
  const say = createSay(config.zone);
  const collecting = startThread<Collecting>('collecting', config, log);
  const answering = startThread<Answering>('answering', config, log);
  const analysing = startThread<Analysing>('analysing', config, log);
  let stopped = false;
  const analyse = analysisJob(async () => void (stopped || (await analysing.api.catchUp())), log);
  const analysed = (scheduled: boolean): Promise<void> => within(ANALYSIS_WAIT_MS[scheduled ? 'scheduled' : 'asked'], analyse());
  const collection = startCollection(config.sources, collecting.api, say, log, () => void analyse());
  // A stream's run never ends, and text expires with time alone.
  const analysisTimer = setInterval(() => void analyse(), ANALYSE_EVERY_MS);
  void analyse();

  const runCommand: RunCommand = async (call, caller) => {
    const { port1: here, port2: there } = new MessageChannel();
    serve(here, { ...collection, analysed, ...caller });
    try {
      return await answering.api.run(call, there);
    } catch (error) {
      return plainMessage('failed', say.error.failedTitle, messageOf(error));
    } finally {
      here.close();
    }
  };
  const partsFor = (platform?: Platform): ChatParts => ({
    commands: COMMANDS,
    runCommand,
    names: (kind, source) => collecting.api.names(kind, source),
    admins: config.admins.filter((admin) => admin.startsWith(`${platform}:`)).map((admin) => admin.replace(`${platform}:`, '')),
    say,
    log,
  });

  const page = config.consolePort === false ? undefined : await openConsole(config.consolePort, partsFor());
  // Each SDK is slow to load, so both are loaded before either connects, and only if they have their tokens.
  const [slackModule, discordModule] = await Promise.all([slack && import('../chat/slack/index.js'), discord && import('../chat/discord/index.js')]);
  const chats: Partial<Record<Platform, Chat>> = {
    ...(slack && slackModule && { slack: slackModule.startSlack(slack, partsFor('slack')) }),
    ...(discord && discordModule && { discord: discordModule.startDiscord(discord, partsFor('discord')) }),
  };
  const digests = await startDigests(config.digests, { outbox: collecting.api, outlets: chats, collection, runCommand, zone: config.zone, log });

  return {
    consoleUrl: page?.url,
    platforms: Object.keys(chats) as Platform[],
    polled: () => collection.freshSince(0),
    async stop() {
      stopped = true;
      clearInterval(analysisTimer);
      await Promise.all([analysing.stop(), digests.stop(), collection.stop(), page?.stop(), ...Object.values(chats).map((chat) => chat.stop())]);
      await answering.stop();
      await collecting.stop();
    },
  };
}
