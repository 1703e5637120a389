import { MessageChannel } from 'node:worker_threads';
import { createSay } from '../i18n/index.js';
import { analysisJob } from '../jobs/analysis.js';
import { startCollection } from '../jobs/collection.js';
import { watchStorage } from '../jobs/storage.js';
import type { RunCommand } from '../model/command.js';
import type { Following } from '../model/custody.js';
import type { Platform } from '../model/delivery.js';
import { messageOf, tellsOfStorage } from '../model/errors.js';
import { filtered, withoutRepeats, type Log } from '../model/log.js';
import { plainMessage } from '../model/reply.js';
import { MINUTE, SECOND, within } from '../model/time.js';
import { openDatabase } from '../warehouse/database.js';
import { FaultFlag } from '../warehouse/guard.js';
import { startChats, type Chats } from './chats.js';
import type { Config } from './config.js';
import { startDeliveries } from './deliveries.js';
import { Monitor } from './monitoring/monitor.js';
import type { Analysing } from './threads/analysing.js';
import type { Answering } from './threads/answering.js';
import { serve } from './threads/calls.js';
import type { Collecting } from './threads/collecting.js';
import { keepHeapsSmall } from './threads/memory.js';
import { CrashError, startThread } from './threads/thread.js';
import { withFollowed } from './without-config.js';

const ANALYSE_EVERY_MS = 5 * SECOND;
/** `boucle ask follow` may run beside the bot. */
const LOOK_FOR_SOURCES_EVERY_MS = 5 * SECOND;
/** After this, a report goes by what is analysed so far, and says so. */
const ANALYSIS_WAIT_MS = { asked: 10 * SECOND, scheduled: 2 * MINUTE };
const REPEAT_ERRORS_EVERY_MS = 10 * MINUTE;

export interface Bot {
  consoleUrl?: string;
  platforms: Platform[];
  /** Resolves when every source has been polled once. */
  polled(): Promise<void>;
  stop(): Promise<void>;
}

/** Wires the running bot together. This thread keeps the chat connections and the schedule; three others do the work. */
export async function startBot(config: Config, log: Log): Promise<Bot> {
  // Migrates once, and refuses a file that cannot be used before anything has started.
  openDatabase(config.warehouse).close();
  const { sources } = withFollowed(config);
  const say = createSay(config.zone, config.language);
  const flag = new FaultFlag();
  // Every job fails while the warehouse has a fault, which is told once.
  const jobLog = filtered(log, (message) => !(flag.fault && tellsOfStorage(message)));
  const choreLog = withoutRepeats(jobLog, REPEAT_ERRORS_EVERY_MS);
  keepHeapsSmall();
  const shared = { config, faults: flag.memory };
  const collecting = startThread<Collecting>({ name: 'collecting', ...shared }, log);
  const answering = startThread<Answering>({ name: 'answering', ...shared }, log);
  const analysing = startThread<Analysing>({ name: 'analysing', ...shared }, log);
  let stopped = false;
  const analyse = analysisJob(async () => void (stopped || (await analysing.api.catchUp())), jobLog);
  const analysed = (scheduled: boolean): Promise<void> => within(ANALYSIS_WAIT_MS[scheduled ? 'scheduled' : 'asked'], analyse());
  const collection = startCollection(sources, collecting.api, say, jobLog, () => void analyse());
  const stopWatching = watchStorage({ file: config.warehouse, flag, hasRoom: () => collecting.api.hasRoom() }, () => collection.pollNow(), log);
  // A stream's run never ends, and text expires with time alone.
  const analysisTimer = setInterval(() => void analyse(), ANALYSE_EVERY_MS);
  void analyse();

  const updateSources = async (): Promise<void> => collection.keepTo(await collecting.api.sourcesToCollect());
  const sourcesTimer = setInterval(() => void updateSources().catch((error: unknown) => stopped || choreLog.warn(`The list of sources could not be read: ${messageOf(error)}`)), LOOK_FOR_SOURCES_EVERY_MS);
  const following: Following = {
    follow: (request) => collecting.api.follow(request).finally(updateSources),
    unfollow: (source) => collecting.api.unfollow(source).finally(updateSources),
  };

  const answer: RunCommand = async (call, caller) => {
    const { port1: here, port2: there } = new MessageChannel();
    serve(here, { ...collection, ...following, analysed, ...caller });
    try {
      return await answering.api.run(call, there);
    } catch (error) {
      return plainMessage('failed', say.error.failedTitle, error instanceof CrashError ? say.faults.crashed(error.message) : messageOf(error));
    } finally {
      here.close();
    }
  };
  const runCommand: RunCommand = async (call, caller) => {
    const startedAt = performance.now();
    const message = await answer(call, caller);
    monitor.noteCommand(message.outcome, performance.now() - startedAt);
    const note = flag.fault && say.faults[flag.fault];
    return note && note !== message.sentence ? { ...message, notes: [note, ...message.notes] } : message;
  };
  let connections: Chats['connections'] = () => ({});
  const monitor = new Monitor({ warehouse: config.warehouse, flag, threads: [collecting, answering, analysing], connections: () => connections(), vitals: () => collecting.api.vitals() });
  const chats = await startChats(config, { runCommand, names: (kind, source) => collecting.api.names(kind, source), say, log }, monitor);
  connections = chats.connections;
  const deliveries = await startDeliveries(config, { store: collecting.api, outlets: chats.outlets, collection, analysed, runCommand, say, log: choreLog });

  return {
    consoleUrl: chats.consoleUrl,
    platforms: chats.platforms,
    polled: () => collection.freshSince(0),
    async stop() {
      stopped = true;
      stopWatching();
      clearInterval(analysisTimer);
      clearInterval(sourcesTimer);
      await Promise.all([analysing.stop(), deliveries.stop(), collection.stop(), chats.stop()]);
      await answering.stop();
      await collecting.stop();
    },
  };
}
